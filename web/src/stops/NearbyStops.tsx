import "./stops.css";
import { BusFront, TrainFront } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { config } from "../api/config";
import type { Point, Stop } from "../api/types";
import { t } from "../i18n";
import { formatDistance } from "../i18n/format";
import { currentPosition } from "../location/current-position";
import { distanceM } from "../map/geo";
import type { MapMarker } from "../map/MapView";
import { DotMarker } from "../map/Markers";
import { stopLink } from "../places/stop-link";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Loading, Notice } from "../ui/States";
import { type Loaded, useLoaded } from "../ui/use-loaded";
import { loadStopsNear } from "./api";

const MAX_LISTED = 6;
const MARKER_GAP_M = 45;

type NearbyStop = Stop & { distance_m: number };

export const stopIcon = (stop: Stop) => (stop.is_station ? TrainFront : BusFront);

/** The many stands of a terminal would make a heap of markers, so the first stands for those beside it. */
function apart(stops: NearbyStop[]): NearbyStop[] {
  const kept: NearbyStop[] = [];
  for (const stop of stops)
    if (kept.every((other) => distanceM(stop, other) >= MARKER_GAP_M)) kept.push(stop);
  return kept;
}

/** The stops around the middle of a map, which starts where I am if the browser may already say. */
export function useNearbyStops(wanted: boolean) {
  const { route } = useLocation();
  const [here, setHere] = useState<Point | null>(null);
  const [dragged, setDragged] = useState(false);
  const [middle, lookAt] = useState<Point | null>(null);
  const near = wanted ? (middle ?? here ?? config.value?.city?.centre) : null;
  const stops = useLoaded("stops", async () => (near ? loadStopsNear(near) : []), JSON.stringify(near));

  async function locate() {
    setHere(await currentPosition());
    setDragged(false);
  }

  useEffect(() => {
    if (!wanted) return;
    navigator.permissions
      ?.query({ name: "geolocation" })
      .then(({ state }) => (state === "granted" ? locate() : undefined))
      .catch(console.warn);
  }, [wanted]);

  const markers = apart(stops.data ?? []).map((stop): MapMarker => {
    const Icon = stopIcon(stop);
    const content = (
      <div class="marker stop" title={stop.name}>
        <Icon />
      </div>
    );
    return { id: `stop-${stop.id}`, point: stop, content, onClick: () => route(stopLink(stop.id)) };
  });
  const map = {
    markers: here ? [...markers, { id: "me", point: here, content: <DotMarker /> }] : markers,
    focus: here && !dragged ? [here] : null,
    closest: 15,
    onUserMove: () => setDragged(true),
  };
  return { stops, map, lookAt, locate };
}

export function NearbyStops({ data, problem }: Loaded<NearbyStop[]>) {
  if (!config.value?.city?.timetables.length) return <Notice>{t.journeys.reasons.no_timetable}</Notice>;
  return (
    <Section title={t.stops.nearby}>
      {problem ? (
        <Notice tone="danger">{problem.message}</Notice>
      ) : !data ? (
        <Loading />
      ) : data.length === 0 ? (
        <p class="hint">{t.stops.noneNearby}</p>
      ) : (
        <List>
          {data.slice(0, MAX_LISTED).map((stop) => (
            <Row
              key={stop.id}
              icon={stopIcon(stop)}
              title={stop.name}
              detail={facts(formatDistance(stop.distance_m), stop.code && t.stops.code(stop.code))}
              href={stopLink(stop.id)}
            />
          ))}
        </List>
      )}
    </Section>
  );
}
