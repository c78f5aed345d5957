import type { FeatureCollection } from "geojson";
import type { Map as MapLibre, StyleSpecification } from "maplibre-gl";
import type { CanvasTheme } from "../ui/theme";
import { lonNear } from "./geo";
import { GRID } from "./grid";
import type { MapLine } from "./MapView";

export const LINES = "waymeet-lines";

/** Has no background, so the page's own colour shows through. */
export function plainStyle(): StyleSpecification {
  const round = { "line-cap": "round", "line-join": "round" } as const;
  return {
    version: 8,
    sources: {
      [GRID]: { type: "geojson", data: toGeoJson([]) },
      [LINES]: { type: "geojson", data: toGeoJson([]) },
    },
    layers: [
      { id: GRID, source: GRID, type: "line", paint: { "line-opacity": ["case", ["get", "major"], 1, 0.4] } },
      {
        id: LINES,
        source: LINES,
        type: "line",
        layout: round,
        paint: { "line-color": ["get", "colour"], "line-width": 4, "line-opacity": 0.8 },
      },
    ],
  };
}

export function applyTheme(map: MapLibre, theme: CanvasTheme): void {
  map.setPaintProperty(GRID, "line-color", theme.token("map-grid"));
}

/** Slides a basemap under our layers. The grid stays until a tile arrives, so a broken one does no harm. */
export function addBasemap(map: MapLibre, url: string): void {
  map.on("sourcedata", ({ sourceId, tile }) => {
    if (tile && sourceId !== GRID && sourceId !== LINES) map.setLayoutProperty(GRID, "visibility", "none");
  });
  map.setStyle(url, {
    transformStyle: (ours = plainStyle(), basemap) => ({
      ...basemap,
      sources: { ...basemap.sources, ...ours.sources },
      layers: [...basemap.layers, ...ours.layers],
    }),
  });
}

export function toGeoJson(lines: MapLine[]): FeatureCollection {
  const features = lines
    .filter(({ points }) => points.length > 1)
    .map(({ colour, points }) => {
      let previous = 0;
      const coordinates = points.map(({ lat, lon }) => {
        previous = lonNear(lon, previous);
        return [previous, lat];
      });
      return {
        type: "Feature",
        properties: { colour },
        geometry: { type: "LineString", coordinates },
      } as const;
    });
  return { type: "FeatureCollection", features };
}
