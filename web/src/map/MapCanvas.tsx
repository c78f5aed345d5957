import { MapPinOff } from "lucide-preact";
import type { GeoJSONSource, Map as MapLibre } from "maplibre-gl";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { config } from "../api/config";
import { t } from "../i18n";
import { Empty } from "../ui/States";
import { canvasTheme } from "../ui/theme";
import { showCity } from "./city-basemap";
import { createMap, showFocus } from "./create-map";
import { DomMarkers } from "./DomMarkers";
import type { MapProps } from "./MapView";
import { addBasemap, applyTheme, LINES, toGeoJson } from "./style";
import { useClusters } from "./use-clusters";

const CITY_ZOOM = 13.5;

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
    created.on("moveend", () => {
      const { lat, lng } = created.getCenter().wrap();
      latest.current.onRest?.({ lat, lon: lng });
    });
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
  const { lines, focus } = props;
  const markers = useClusters(map, props.markers, props.onUserMove);
  const [stylesLoaded, setStylesLoaded] = useState(0);
  const theme = canvasTheme();
  const basemapUrl = config.value?.map_style_url;
  const city = config.value?.city;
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
    if (ready && city?.basemap && !basemapUrl) return showCity(map, city.basemap, theme.dark);
  }, [ready, city, theme.dark]);

  useEffect(() => {
    if (city?.centre && !focus?.length) map.jumpTo({ center: city.centre, zoom: CITY_ZOOM });
  }, [city]);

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

  return <DomMarkers map={map} markers={markers} />;
}
