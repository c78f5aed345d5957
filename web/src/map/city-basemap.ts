import { LngLatBounds, type Map as MapLibre } from "maplibre-gl";
import type { Basemap } from "../api/types";
import { language, t } from "../i18n";
import { CITY, cityLayers } from "./city-layers";
import { GRID } from "./grid";
import { DARK, LIGHT } from "./palettes";

/** Slides the server's own tiles under our layers, until the returned function is called. */
export function showCity(map: MapLibre, { tiles, bounds, max_zoom }: Basemap, dark: boolean): () => void {
  const box = bounds as [number, number, number, number];
  map.addSource(CITY, {
    type: "vector",
    tiles: [location.origin + tiles],
    bounds: box,
    maxzoom: max_zoom,
    attribution: `<a href="https://www.openstreetmap.org/copyright" target="_blank" rel="noopener">${t.journeys.mapCredit}</a>`,
  });
  const layers = cityLayers(dark ? DARK : LIGHT, language.split("-")[0] ?? language);
  for (const layer of layers) map.addLayer(layer, GRID);

  // Away from the city there would be nothing to show movement by.
  const showGridElsewhere = () =>
    map.setLayoutProperty(
      GRID,
      "visibility",
      map.getBounds().intersects(new LngLatBounds(box)) ? "none" : "visible",
    );
  showGridElsewhere();
  const moves = map.on("moveend", showGridElsewhere);

  return () => {
    moves.unsubscribe();
    // A map that has been removed has no style left.
    if (!map.style) return;
    for (const { id } of layers) map.removeLayer(id);
    map.removeSource(CITY);
  };
}
