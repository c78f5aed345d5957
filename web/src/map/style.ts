import type { Feature, FeatureCollection } from "geojson";
import type { Map as MapLibre, StyleSpecification } from "maplibre-gl";
import type { Point } from "../api/types";
import type { CanvasTheme } from "../ui/theme";
import { lonNear } from "./geo";
import { GRID } from "./grid";
import type { MapLine } from "./MapView";

export const LINES = "waymeet-lines";
const CASINGS = "waymeet-casings";

/** Has no background, so the page's own colour shows through. */
export function plainStyle(): StyleSpecification {
  const round = { "line-cap": "round", "line-join": "round" } as const;
  return {
    version: 8,
    // Or every map would be redrawn for 300 ms when it is given the theme's colours.
    transition: { duration: 0 },
    sources: {
      [GRID]: { type: "geojson", data: toGeoJson([]) },
      [LINES]: { type: "geojson", data: toGeoJson([]) },
    },
    layers: [
      { id: GRID, source: GRID, type: "line", paint: { "line-opacity": ["case", ["get", "major"], 1, 0.4] } },
      {
        id: CASINGS,
        source: LINES,
        type: "line",
        filter: ["==", ["get", "look"], "solid"],
        layout: round,
        paint: { "line-width": 8 },
      },
      {
        id: LINES,
        source: LINES,
        type: "line",
        filter: ["in", ["get", "look"], ["literal", ["solid", "faint"]]],
        layout: round,
        paint: {
          "line-color": ["get", "colour"],
          "line-width": ["match", ["get", "look"], "faint", 3.5, 5],
          "line-opacity": ["match", ["get", "look"], "faint", 0.45, 1],
        },
      },
      {
        id: `${LINES}-dotted`,
        source: LINES,
        type: "line",
        filter: ["==", ["get", "look"], "dotted"],
        layout: round,
        paint: { "line-color": ["get", "colour"], "line-width": 5, "line-dasharray": [0, 1.7] },
      },
      {
        id: `${LINES}-dots`,
        source: LINES,
        type: "circle",
        filter: ["==", ["get", "look"], "dots"],
        paint: {
          "circle-radius": 3,
          "circle-color": "#ffffff",
          "circle-stroke-color": ["get", "colour"],
          "circle-stroke-width": 2,
        },
      },
    ],
  };
}

export function applyTheme(map: MapLibre, theme: CanvasTheme): void {
  map.setPaintProperty(GRID, "line-color", theme.token("map-grid"));
  map.setPaintProperty(CASINGS, "line-color", theme.dark ? "#c9d6d1" : "#ffffff");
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
  const features = lines.flatMap(({ colour, points, dotted, faint, dots = [] }): Feature[] => {
    const feature = (type: "LineString" | "MultiPoint", look: string, along: Point[]): Feature => ({
      type: "Feature",
      properties: { colour, look },
      geometry: { type, coordinates: unwrapped(along) },
    });
    return [
      ...(points.length > 1
        ? [feature("LineString", faint ? "faint" : dotted ? "dotted" : "solid", points)]
        : []),
      ...(dots.length > 0 ? [feature("MultiPoint", "dots", dots)] : []),
    ];
  });
  return { type: "FeatureCollection", features };
}

function unwrapped(points: Point[]): number[][] {
  let previous = 0;
  return points.map(({ lat, lon }) => {
    previous = lonNear(lon, previous);
    return [previous, lat];
  });
}
