import { MapPinOff } from "lucide-preact";
import { type GeoJSONSource, type Map as MapLibre, Marker } from "maplibre-gl";
import { createPortal } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { config } from "../api/config";
import { t } from "../i18n";
import { Empty } from "../ui/States";
import { canvasTheme } from "../ui/theme";
import { createMap, showFocus } from "./create-map";
import type { MapMarker, MapProps } from "./MapView";
import { addBasemap, applyTheme, LINES, toGeoJson } from "./style";

export function MapCanvas(props: MapProps) {
  const container = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [map, setMap] = useState<MapLibre | null>();

  useEffect(() => {
    const created = container.current && createMap(container.current, props);
    setMap(created);
    if (!created) return;
    const refocus = () => showFocus(created, latest.current, false);
    refocus();
    created.on("resize", refocus);
    created.on("movestart", ({ originalEvent }) => originalEvent && latest.current.onUserMove?.());
    created.on("wheel", () => !props.inScrollingPage && latest.current.onUserMove?.());
    created.on("click", ({ lngLat }) => latest.current.onPick?.({ lat: lngLat.lat, lon: lngLat.wrap().lng }));
    return () => created.remove();
  }, []);

  if (map === null) return <Empty icon={MapPinOff} title={t.map.unavailable} text={t.map.needsWebGl} />;
  return (
    <>
      <div class="map-canvas" ref={container} />
      {map && <Contents map={map} {...props} />}
    </>
  );
}

function Contents({ map, ...props }: MapProps & { map: MapLibre }) {
  const { markers, lines, focus } = props;
  const [stylesLoaded, setStylesLoaded] = useState(0);
  const theme = canvasTheme();
  const basemapUrl = config.value?.map_style_url;
  const ready = stylesLoaded > 0;

  useEffect(() => {
    const count = () => setStylesLoaded((loaded) => loaded + 1);
    if (map.getSource(LINES)) count();
    return map.on("style.load", count).unsubscribe;
  }, [map]);

  useEffect(() => {
    if (ready && basemapUrl) addBasemap(map, basemapUrl);
  }, [ready, basemapUrl]);

  useEffect(() => {
    if (map.getSource(LINES)) applyTheme(map, theme);
  }, [stylesLoaded, theme.dark]);

  useEffect(() => {
    map.getSource<GeoJSONSource>(LINES)?.setData(toGeoJson(lines ?? []));
  }, [stylesLoaded, lines]);

  const focusKey = useMemo(() => JSON.stringify(focus), [focus]);
  useEffect(() => {
    showFocus(map, props, true);
  }, [focusKey]);

  return markers.map((marker) => <DomMarker key={marker.id} map={map} {...marker} />);
}

/** Preact renders into the marker's element, so what people typed stays text. */
function DomMarker({ map, point, anchor = "center", content }: MapMarker & { map: MapLibre }) {
  const marker = useMemo(() => new Marker({ element: document.createElement("div"), anchor }), [anchor]);

  useLayoutEffect(() => {
    marker.setLngLat([point.lon, point.lat]);
  }, [marker, point.lat, point.lon]);

  useLayoutEffect(() => {
    marker.addTo(map);
    // Every marker is also in a list, which is the better way for a screen reader.
    marker.getElement().setAttribute("aria-hidden", "true");
    return () => void marker.remove();
  }, [marker]);

  return createPortal(content, marker.getElement());
}
