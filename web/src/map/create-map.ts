import "maplibre-gl/dist/maplibre-gl.css";
import { LngLatBounds, Map as MapLibre, NavigationControl, ScaleControl, setWorkerUrl } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url";
import { t } from "../i18n";
import { lonNear } from "./geo";
import { drawGrid } from "./grid";
import type { MapProps } from "./MapView";
import { plainStyle } from "./style";

const STREET_ZOOM = 16;
/** Enough for markers with labels, and for buttons over the map. */
const DEFAULT_MARGIN = 0.2;
const MAX_MARGIN_PX = 90;
const PIN_PX = 76;
const LABEL_FADE_MS = 300;
/** Web Mercator ends here. */
const MAX_LAT = 85;

setWorkerUrl(workerUrl);

/** A flat, north-up map, or null where the browser has no WebGL. */
export function createMap(container: HTMLElement, { label, inScrollingPage }: MapProps): MapLibre | null {
  if (!hasWebGl()) return null;
  const map = new MapLibre({
    container,
    style: plainStyle(),
    center: [0, 30],
    zoom: 1,
    maxZoom: 20,
    maxPitch: 0,
    dragRotate: false,
    fadeDuration: matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : LABEL_FADE_MS,
    // Shows only when a basemap asks for credit.
    attributionControl: { compact: false },
    cooperativeGestures: inScrollingPage,
    locale: { ...t.map.controls, "Map.Title": label },
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false }), "bottom-right");
  map.addControl(new ScaleControl({ maxWidth: 90 }), "bottom-left");
  // An unreachable basemap is an expected condition, not a fault in the app.
  map.on("error", ({ error }) => console.warn(error.message));
  drawGrid(map);
  return map;
}

function hasWebGl(): boolean {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

export function showFocus(
  map: MapLibre,
  { focus, margin = DEFAULT_MARGIN, closest = STREET_ZOOM }: MapProps,
  animate: boolean,
): void {
  const points = focus ?? [];
  const [first] = points;
  if (!first) return;
  const bounds = new LngLatBounds();
  for (const { lat, lon } of points) {
    bounds.extend([lonNear(lon, first.lon), Math.max(-MAX_LAT, Math.min(MAX_LAT, lat))]);
  }
  const { clientWidth, clientHeight } = map.getContainer();
  const [across, down] = [clientWidth * margin, clientHeight * margin].map((gap) =>
    Math.min(gap, MAX_MARGIN_PX),
  ) as [number, number];
  // Pins and their labels stand above their points.
  const padding = {
    left: across,
    right: across,
    top: Math.max(down * 1.5, Math.min(PIN_PX, clientHeight * 0.38)),
    bottom: down,
  };
  map.fitBounds(bounds, { padding, maxZoom: closest, linear: true, animate, duration: 600 });
}
