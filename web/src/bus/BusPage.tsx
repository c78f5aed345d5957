import "./bus.css";
import { LocateFixed, MapPinOff, Signpost } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { Point } from "../api/types";
import { t } from "../i18n";
import { formatDistance } from "../i18n/format";
import { distanceM } from "../map/geo";
import { MapScreen } from "../map/MapScreen";
import { type MapMarker, MapView } from "../map/MapView";
import { DotMarker, PlaceMarker } from "../map/Markers";
import { useCentre, withQuery } from "../nearby/use-centre";
import { loadStopsNear } from "../stops/api";
import { Button } from "../ui/Button";
import { facts } from "../ui/List";
import { useTitle } from "../ui/Page";
import { Empty, Failure, Loading, Notice } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { Announcements } from "./Announcements";
import { loadRoute, loadStopBuses } from "./api";
import { busMarker, routeLines } from "./bus-map";
import { FeedbackButtons, SafetyButtons } from "./Feedback";
import { Following } from "./Following";
import { RequestForm } from "./RequestForm";
import { EndedRequest, RequestStatus } from "./RequestStatus";
import { openRequest, useRiding } from "./riding";
import { StopSheet } from "./StopSheet";
import type { RouteStatus, StopBuses } from "./types";
import { usePushed } from "./use-pushed";
import { useWalking } from "./use-walking";

export function BusPage() {
  useTitle(t.bus.title);
  const { query, route: go } = useLocation();
  const [choosing, setChoosing] = useState(false);
  const centre = useCentre("/bus");
  const riding = useRiding();
  const request = openRequest(riding.data);

  const { place } = centre;
  const here = useWalking(centre.here);
  const nearby = useLoaded(JSON.stringify([place === undefined, place?.lat, place?.lon]), async () =>
    place ? loadStopsNear(place) : place,
  );
  const nearest = nearby.data?.find((stop) => !stop.is_station) ?? nearby.data?.[0];
  const stopId = request?.stop_id ?? query.stop ?? nearest?.id;
  const buses = usePushed(stopId ? `buses:${stopId}` : null, () => loadStopBuses(stopId ?? ""));
  const { stop, routes = [] } = buses.data ?? {};

  const wanted = request?.route_id ?? query.route ?? riding.data?.request?.route_id;
  const chosen = routes.find(({ line }) => line.route_id === wanted) ?? routes[0];
  const routeId = chosen?.line.route_id;
  const { status, lines } = useRouteOnMap(routeId);
  const about = { route_id: routeId, stop_id: stopId };
  const show = (stop?: string, route?: string) => go(withQuery("/bus", { ...query, stop, route }), true);

  function body() {
    const failed = [buses, riding, nearby].find(({ data, problem }) => problem && !data);
    if (!buses.data || !riding.data) {
      if (failed?.problem) return <Failure message={failed.problem.message} onRetry={failed.retry} />;
      if (stopId || nearby.data === undefined) return <Loading />;
      return <Empty icon={MapPinOff} title={t.bus.noStopTitle} text={t.bus.noStopText} />;
    }
    const announcements = announcementsFor(buses.data, status);
    const onOtherRoutes = announcements.filter(({ route_id }) => route_id && route_id !== routeId);
    return (
      <>
        {request ? (
          <RequestStatus request={request} atStop={chosen} onChange={riding.refresh} />
        ) : (
          <EndedRequest riding={riding.data} />
        )}
        <Announcements announcements={announcements.filter((it) => !onOtherRoutes.includes(it))} />
        {status?.rush && <Notice tone="warning">{t.bus.rush}</Notice>}
        {!request && (
          <RequestForm
            buses={buses.data}
            chosen={chosen}
            mayAskAt={riding.data.may_ask_at}
            onChoose={(id) => show(stopId, id)}
            onRequested={riding.refresh}
          />
        )}
        <Announcements announcements={onOtherRoutes} />
        <Following line={chosen?.line} followed={riding.data.followed_route_ids} onChange={riding.refresh} />
        <FeedbackButtons about={about} />
      </>
    );
  }

  const top = (
    <div class="bus-top">
      <div class="row-text">
        <h1>{stop?.name ?? t.bus.title}</h1>
        <span class="hint">
          {facts(
            here && stopId === nearest?.id && !query.near ? t.bus.nearestStop : t.bus.yourStop,
            here && stop && formatDistance(distanceM(here, stop)),
          )}
        </span>
      </div>
      {!request && (
        <>
          <Button small onClick={() => setChoosing(true)}>
            {t.bus.changeStop}
          </Button>
          <Button small icon={LocateFixed} label={t.bus.findNearest} onClick={locate} />
        </>
      )}
    </div>
  );

  async function locate() {
    await centre.locate();
    go("/bus", true);
  }

  const map = (
    <>
      <RiderMap stop={stop} here={here} status={status} lines={lines} />
      <SafetyButtons phone={riding.data?.safety_phone} about={about} />
    </>
  );
  return (
    <div class="bus-page">
      <MapScreen top={top} map={map} view={request?.id}>
        {body()}
      </MapScreen>
      {choosing && (
        <StopSheet centre={centre} stops={nearby} onChoose={show} onClose={() => setChoosing(false)} />
      )}
    </div>
  );
}

function useRouteOnMap(id: string | undefined) {
  const details = useLoaded(`${id}`, async () => (id ? loadRoute(id) : null)).data;
  const pushed = usePushed<RouteStatus>(id ? `route:${id}` : null, () => loadRoute(id ?? "")).data;
  const lines = useMemo(() => (details ? routeLines(details) : []), [details]);
  return { status: pushed ?? undefined, lines };
}

/** The stop's own, and those for the other stops of the chosen route. */
function announcementsFor(buses: StopBuses, route: RouteStatus | undefined) {
  const all = [...buses.announcements, ...(route?.announcements ?? [])];
  return [...new Map(all.map((announcement) => [announcement.id, announcement])).values()];
}

interface RiderMapProps extends ReturnType<typeof useRouteOnMap> {
  stop: StopBuses["stop"] | undefined;
  here: Point | null | undefined;
}

function RiderMap({ stop, here, status, lines }: RiderMapProps) {
  const buses = status?.directions.flatMap((direction) => direction.buses) ?? [];
  const markers: MapMarker[] = buses.map((bus) =>
    busMarker({ id: bus.vehicle_id, point: bus, line: status?.line }),
  );
  if (here) markers.push({ id: "me", point: here, content: <DotMarker /> });
  if (stop) {
    const content = <PlaceMarker icon={Signpost} colour="var(--brand)" />;
    markers.push({ id: "stop", point: stop, anchor: "bottom", content });
  }
  const focus = [...(stop ? [stop] : []), ...lines.flatMap(({ points }) => points)];
  return <MapView label={t.bus.map} markers={markers} lines={lines} focus={focus} margin={0.2} />;
}
