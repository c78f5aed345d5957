import type {
  ExpressionSpecification as Expression,
  LayerSpecification,
  LineLayerSpecification,
  SymbolLayerSpecification,
} from "maplibre-gl";
import type { Palette } from "./palettes";

export const CITY = "waymeet-city";

/** MapLibre draws these itself, and reads the weight from the first name. */
const REGULAR = ["Figtree Medium", "Figtree Variable"];
const BOLD = ["Figtree Bold", "Figtree Variable"];
const ROUND = { "line-cap": "round", "line-join": "round" } as const;
const PATHS = ["track", "cycleway", "path", "steps"];
const CLASS: Expression = ["get", "class"];

const isOneOf = (...classes: string[]): Expression => ["in", CLASS, ["literal", classes]];

/** From zoom 10 to zoom 18. */
const growing = (far: number | Expression, near: number | Expression): Expression => [
  "interpolate",
  ["exponential", 1.5],
  ["zoom"],
  10,
  far,
  18,
  near,
];

function roadWidth(edge: number): Expression {
  const byClass = (
    motorway: number,
    main: number,
    tertiary: number,
    minor: number,
    service: number,
  ): Expression => [
    "match",
    CLASS,
    ["motorway", "trunk", "runway"],
    motorway,
    ["primary", "secondary"],
    main,
    "tertiary",
    tertiary,
    "service",
    service,
    minor,
  ];
  return growing(["+", byClass(2, 1.3, 0.7, 0.2, 0), edge / 3], ["+", byClass(26, 23, 19, 15, 7), edge]);
}

const from = (layer: string, id = layer) => ({ id: `city-${id}`, source: CITY, "source-layer": layer });

function line(layer: string, id: string, rest: Pick<LineLayerSpecification, "filter" | "paint" | "layout">) {
  return { ...from(layer, id), type: "line", ...rest } as const;
}

function ground(colours: Palette): LayerSpecification[] {
  const use: Expression = [
    "match",
    CLASS,
    ["grass", "park", "cemetery", "pitch", "wetland"],
    colours.green,
    "wood",
    colours.wood,
    "farmland",
    colours.field,
    "sand",
    colours.sand,
    ["school", "hospital"],
    colours.civic,
    ["industrial", "airport", "parking"],
    colours.works,
    colours.built,
  ];
  return [
    { ...from("landuse"), type: "fill", paint: { "fill-color": use } },
    { ...from("water"), type: "fill", paint: { "fill-color": colours.water } },
    line("waterway", "waterway", {
      layout: ROUND,
      paint: { "line-color": colours.water, "line-width": growing(0.8, ["match", CLASS, "stream", 4, 12]) },
    }),
    {
      ...from("building"),
      type: "fill",
      paint: {
        "fill-color": colours.building,
        "fill-outline-color": colours.buildingEdge,
        "fill-opacity": ["interpolate", ["linear"], ["zoom"], 14, 0.3, 16, 1],
      },
    },
  ];
}

function ways(colours: Palette): LayerSpecification[] {
  const opacity: Expression = ["case", ["has", "tunnel"], 0.35, 1];
  const surface: Expression = [
    "match",
    CLASS,
    ["motorway", "trunk"],
    colours.motorway,
    ["primary", "secondary"],
    colours.main,
    colours.street,
  ];
  const roads = (level: string, onLevel: Expression) => {
    const filter: Expression = ["all", onLevel, ["!", isOneOf(...PATHS)]];
    return [
      line("road", `${level}-casing`, {
        filter,
        paint: { "line-color": colours.casing, "line-width": roadWidth(2.4), "line-opacity": opacity },
      }),
      line("road", level, {
        filter,
        layout: ROUND,
        paint: { "line-color": surface, "line-width": roadWidth(0), "line-opacity": opacity },
      }),
    ];
  };
  return [
    line("road", "path", {
      filter: isOneOf(...PATHS),
      paint: { "line-color": colours.path, "line-width": growing(0.4, 1.8), "line-dasharray": [2.5, 1.5] },
    }),
    ...roads("road", ["!", ["has", "bridge"]]),
    line("rail", "rail", {
      paint: {
        "line-color": colours.rail,
        "line-width": growing(0.8, ["match", CLASS, ["siding", "tram"], 1.2, 3]),
        "line-opacity": opacity,
      },
    }),
    ...roads("bridge", ["has", "bridge"]),
  ];
}

function labels(colours: Palette, language: string): LayerSpecification[] {
  const name: Expression = ["coalesce", ["get", `name:${language}`], ["get", "name"], ["get", "name:en"], ""];
  const label = (
    layer: string,
    id: string,
    colour: string | Expression,
    { layout, ...rest }: Pick<SymbolLayerSpecification, "filter" | "layout" | "minzoom" | "maxzoom">,
  ): LayerSpecification => ({
    ...from(layer, `${id}-name`),
    ...rest,
    type: "symbol",
    layout: { "text-field": name, "text-font": REGULAR, "text-size": 12, "text-max-width": 8, ...layout },
    paint: { "text-color": colour, "text-halo-color": colours.halo, "text-halo-width": 1.4 },
  });
  const poiColour: Expression = [
    "match",
    CLASS,
    ["station", "airport"],
    colours.transitLabel,
    "park",
    colours.greenLabel,
    "water",
    colours.waterLabel,
    ["food", "shop"],
    colours.foodLabel,
    colours.label,
  ];
  const small = isOneOf("worship", "lodging", "food", "shop", "other");
  // Where labels collide, the later layer wins.
  return [
    label("waterway", "waterway", colours.waterLabel, { layout: { "symbol-placement": "line" } }),
    label("poi", "small-poi", poiColour, {
      minzoom: 16,
      filter: small,
      layout: { "text-size": 11, "text-padding": 8 },
    }),
    label("road", "road", colours.label, {
      minzoom: 13,
      layout: { "symbol-placement": "line", "text-size": growing(10, 14), "text-padding": 4 },
    }),
    label("poi", "poi", poiColour, { filter: ["!", small], layout: { "text-padding": 10 } }),
    label("place", "district", colours.label, {
      maxzoom: 16,
      filter: ["!", isOneOf("city", "town")],
      layout: {
        "text-font": BOLD,
        "text-size": 11,
        "text-transform": "uppercase",
        "text-letter-spacing": 0.08,
        "text-padding": 10,
      },
    }),
    label("place", "town", colours.placeLabel, {
      maxzoom: 14.5,
      filter: isOneOf("city", "town"),
      layout: { "text-font": BOLD, "text-size": ["match", CLASS, "city", 19, 16] },
    }),
  ];
}

/** The style of the server's own tiles. `language` is as in OpenStreetMap's `name:zh`. */
export function cityLayers(colours: Palette, language: string): LayerSpecification[] {
  return [
    { id: "city-ground", type: "background", paint: { "background-color": colours.ground } },
    ...ground(colours),
    ...ways(colours),
    ...labels(colours, language),
  ];
}
