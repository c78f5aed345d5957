import type { Feature, FeatureCollection } from "geojson";
import { type GeoJSONSource, type Map as MapLibre, MercatorCoordinate } from "maplibre-gl";

export const GRID = "waymeet-grid";
/** Squares are 32 to 64 pixels wide, with every fourth line stronger. */
const SQUARES_PER_TILE = 16;
const MAJOR_EVERY = 4;

interface Extent {
  squares: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Keeps a grid under the view, so that movement and scale can be seen without a basemap. */
export function drawGrid(map: MapLibre): void {
  let drawn = "";
  const redraw = () => {
    const source = map.getSource<GeoJSONSource>(GRID);
    const extent = extentOf(map);
    if (!source || JSON.stringify(extent) === drawn) return;
    drawn = JSON.stringify(extent);
    source.setData(gridLines(extent));
  };
  map.on("move", redraw);
  map.on("style.load", () => {
    drawn = "";
    redraw();
  });
}

/** In whole tiles, with one to spare on each side, so that a small pan draws nothing new. */
function extentOf(map: MapLibre): Extent {
  const tiles = 2 ** Math.max(0, Math.floor(map.getZoom()));
  const squares = tiles * SQUARES_PER_TILE;
  const from = MercatorCoordinate.fromLngLat(map.getBounds().getNorthWest());
  const to = MercatorCoordinate.fromLngLat(map.getBounds().getSouthEast());
  const before = (position: number) => (Math.floor(position * tiles) - 1) * SQUARES_PER_TILE;
  const after = (position: number) => (Math.ceil(position * tiles) + 1) * SQUARES_PER_TILE;
  return {
    squares,
    left: before(from.x),
    right: Math.min(after(to.x), before(from.x) + squares),
    top: Math.max(0, before(from.y)),
    bottom: Math.min(squares, after(to.y)),
  };
}

function gridLines({ squares, left, right, top, bottom }: Extent): FeatureCollection {
  const corner = (x: number, y: number) =>
    new MercatorCoordinate(x / squares, y / squares).toLngLat().toArray();
  const line = (index: number, ...coordinates: number[][]): Feature => ({
    type: "Feature",
    properties: { major: index % MAJOR_EVERY === 0 },
    geometry: { type: "LineString", coordinates },
  });
  const features: Feature[] = [];
  for (let x = left; x < right; x++) features.push(line(x, corner(x, top), corner(x, bottom)));
  for (let y = top; y <= bottom; y++) features.push(line(y, corner(left, y), corner(right, y)));
  return { type: "FeatureCollection", features };
}
