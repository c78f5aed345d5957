import { type Map as MapLibre, Marker } from "maplibre-gl";
import { createPortal } from "preact";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { MapMarker } from "./MapView";
import { type Box, shifted, spread } from "./spread";

const MAX_SPREAD = 40;

export function DomMarkers({ map, markers }: { map: MapLibre; markers: MapMarker[] }) {
  const shown = useMemo(() => new Map<string, Marker>(), []);

  useEffect(() => {
    const arrange = () => keepApart(markers.flatMap(({ id }) => shown.get(id) ?? []));
    arrange();
    return map.on("moveend", arrange).unsubscribe;
  }, [markers]);

  return markers.map((marker) => <DomMarker key={marker.id} map={map} shown={shown} {...marker} />);
}

/** Moves people and pins off each other, each with a line back to its true place. */
function keepApart(markers: Marker[]): void {
  const movable = markers
    .filter((marker) => marker.getElement().querySelector(".person, .place"))
    .slice(0, MAX_SPREAD);
  spread(movable.map(unshiftedBox)).forEach(([across, down], index) => {
    const style = movable[index]?.setOffset([across, down]).getElement().style;
    style?.setProperty("--tether-length", `${Math.hypot(across, down)}px`);
    style?.setProperty("--tether-turn", `${Math.atan2(-down, -across)}rad`);
  });
}

function unshiftedBox(marker: Marker): Box {
  const parts = [...marker.getElement().querySelectorAll(".marker, .marker-label")];
  const boxes = parts.map((part) => part.getBoundingClientRect());
  const edges = (side: keyof Box) => boxes.map((box) => box[side]);
  const whole = {
    left: Math.min(...edges("left")),
    top: Math.min(...edges("top")),
    right: Math.max(...edges("right")),
    bottom: Math.max(...edges("bottom")),
  };
  const { x, y } = marker.getOffset();
  return shifted(whole, [-x, -y]);
}

type DomMarkerProps = MapMarker & { map: MapLibre; shown: Map<string, Marker> };

/** Preact renders into the marker's element, so what people typed stays text. */
function DomMarker({ map, shown, id, point, anchor = "center", content, onClick }: DomMarkerProps) {
  const marker = useMemo(() => new Marker({ element: document.createElement("div"), anchor }), [anchor]);
  const element = marker.getElement();

  useLayoutEffect(() => {
    marker.setLngLat([point.lon, point.lat]);
  }, [marker, point.lat, point.lon]);

  useLayoutEffect(() => {
    shown.set(id, marker.addTo(map));
    // Every marker is also in a list, which is the better way for a screen reader.
    element.setAttribute("aria-hidden", "true");
    return () => {
      shown.delete(id);
      marker.remove();
    };
  }, [marker]);

  useLayoutEffect(() => {
    element.classList.toggle("clickable", onClick !== undefined);
    element.onclick = onClick ? () => onClick() : null;
  }, [element, onClick]);

  return createPortal(content, element);
}
