import { LngLatBounds, type Map as MapLibre } from "maplibre-gl";
import { useEffect, useMemo, useState } from "preact/hooks";
import { formatNumber } from "../i18n/format";
import { cluster } from "./cluster";
import type { MapMarker } from "./MapView";

/** From here on all are shown, so that two in the very same spot do not hide in a cluster for good. */
const APART_ZOOM = 19;
const PADDING_PX = 70;

/** Shows markers that would cover each other as the first of them, with a count. A tap zooms in on them. */
export function useClusters(map: MapLibre, markers: MapMarker[], onZoomIn?: () => void): MapMarker[] {
  const [zoom, setZoom] = useState(map.getZoom());
  useEffect(() => {
    const note = () => setZoom(map.getZoom());
    note();
    return map.on("zoomend", note).unsubscribe;
  }, [map]);

  function zoomIn(group: MapMarker[]) {
    const bounds = new LngLatBounds();
    for (const { point } of group) bounds.extend([point.lon, point.lat]);
    const fitting = map.cameraForBounds(bounds, { padding: PADDING_PX })?.zoom ?? 0;
    onZoomIn?.();
    map.easeTo({ center: bounds.getCenter(), zoom: Math.min(APART_ZOOM, Math.max(fitting, zoom + 1)) });
  }

  function asOne(group: [MapMarker, ...MapMarker[]]): MapMarker {
    const [first, ...others] = group;
    if (others.length === 0) return first;
    const content = (
      <div class="cluster">
        {first.content}
        <span class="cluster-count">+{formatNumber(others.length)}</span>
      </div>
    );
    return { ...first, content, onClick: () => zoomIn(group) };
  }

  return useMemo(() => {
    if (zoom >= APART_ZOOM) return markers;
    const groups = cluster(
      markers.filter(({ clusters }) => clusters),
      ({ point }) => map.project([point.lon, point.lat]),
    );
    return [...groups.map(asOne), ...markers.filter(({ clusters }) => !clusters)];
  }, [markers, zoom]);
}
