import "./stops.css";
import { CalendarOff, CircleDot, Flag } from "lucide-preact";
import { useState } from "preact/hooks";
import { useRoute } from "preact-iso";
import type { Departure } from "../api/types";
import { Slot } from "../app/areas";
import { busMarker } from "../bus/bus-map";
import { StaleNotice } from "../feeds/Stale";
import { t } from "../i18n";
import { formatCountdown, formatDay, formatDistance, formatDuration } from "../i18n/format";
import { LineBadge, lineName } from "../itinerary/LineBadge";
import { clock, LiveMark, StopTime } from "../itinerary/times";
import { ZoneNote } from "../itinerary/ZoneNote";
import { goLink } from "../journeys/search-link";
import { timeZone } from "../live/me";
import { distanceM } from "../map/geo";
import { MapScreen } from "../map/MapScreen";
import { MapView } from "../map/MapView";
import { PlaceMarker } from "../map/Markers";
import { now } from "../time/clock";
import { Button, LinkButton } from "../ui/Button";
import { facts, Row } from "../ui/List";
import { Page, useTitle } from "../ui/Page";
import { Badge, Empty, Failure, Loading } from "../ui/States";
import { stopIcon } from "./NearbyStops";
import { useBoard } from "./use-board";

/** Far enough out to see what is about to come. */
const ZOOM = 14.5;
const AT_STOP_M = 30;

export function StopPage() {
  const { id = "" } = useRoute().params;
  return <Board key={id} id={id} />;
}

function Board({ id }: { id: string }) {
  const [from, setFrom] = useState<string>();
  const { data, problem, retry } = useBoard(id, from);
  useTitle(data?.stop.name ?? t.stops.departures);
  if (!data) {
    return (
      <Page title={t.stops.departures} back="/go">
        {problem ? <Failure message={problem.message} onRetry={retry} /> : <Loading />}
      </Page>
    );
  }

  const { stop, departures } = data;
  const place = { name: stop.name, lat: stop.lat, lon: stop.lon, stop_id: stop.id };
  const content = <PlaceMarker icon={stopIcon(stop)} label={stop.name} colour="var(--brand)" />;
  const vehicles = departures.flatMap(({ vehicle, service }, index) =>
    vehicle ? busMarker({ id: `${index}`, point: vehicle, line: service, label: lineName(service) }) : [],
  );
  const last = departures.at(-1)?.depart_at;
  return (
    <MapScreen
      tall
      view={from}
      map={
        <MapView
          label={t.stops.map}
          markers={[...vehicles, { id, point: stop, anchor: "bottom", content }]}
          focus={[stop]}
          closest={ZOOM}
        />
      }
    >
      <div>
        <h1>{stop.name}</h1>
        <p class="hint">
          {facts(
            t.stops.departures,
            stop.code && t.stops.code(stop.code),
            stop.wheelchair && t.travel.accessible,
          )}
        </p>
      </div>
      <div class="button-row">
        <LinkButton small icon={Flag} href={goLink({ to: place })}>
          {t.stops.goHere}
        </LinkButton>
        <LinkButton small icon={CircleDot} href={goLink({ from: place })}>
          {t.stops.fromHere}
        </LinkButton>
      </div>
      <Slot name="stop" props={{ stop }} />
      <StaleNotice what={t.feeds.liveTimes} freshness={data.live} />
      <ZoneNote at={departures[0]?.depart_at} />
      {departures.length === 0 ? (
        <Empty icon={CalendarOff} title={t.stops.noneTitle} text={t.stops.noneText} />
      ) : (
        <ul class="list" aria-label={t.stops.departures}>
          {departures.map((departure, index) => (
            <DepartureRow key={index} {...departure} />
          ))}
        </ul>
      )}
      <div class="button-row">
        {from && <Button onClick={() => setFrom(undefined)}>{t.stops.fromNow}</Button>}
        {last && last !== from && <Button onClick={() => setFrom(last)}>{t.stops.later}</Button>}
      </div>
    </MapScreen>
  );
}

function whereabouts(metres: number): string {
  return metres < AT_STOP_M ? t.stops.vehicleHere : t.stops.vehicleAway(formatDistance(metres));
}

function DepartureRow({ service, stop, depart_at, delay_s, cancelled, vehicle }: Departure) {
  const day = formatDay(depart_at, timeZone.value, now.value);
  const about = facts(
    stop.platform && t.travel.platform(stop.platform),
    service.headway_s !== null && t.travel.every(formatDuration(service.headway_s)),
    !cancelled && delay_s === null && t.travel.timetabled,
    !cancelled && vehicle && whereabouts(distanceM(vehicle, stop)),
    !cancelled && vehicle?.load && t.bus.loads[vehicle.load],
  );
  return (
    <Row
      lead={<LineBadge line={service} />}
      title={service.headsign || service.long_name}
      detail={
        <>
          {about}{" "}
          {cancelled ? <Badge tone="warning">{t.stops.cancelled}</Badge> : <LiveMark delayS={delay_s} />}
        </>
      }
      badge={
        <span class="departure-time">
          {cancelled ? <s>{clock(depart_at)}</s> : <StopTime at={depart_at} delayS={delay_s} />}
          {!cancelled && (
            <span class="hint">{day === t.time.today ? formatCountdown(depart_at, now.value) : day}</span>
          )}
        </span>
      }
    />
  );
}
