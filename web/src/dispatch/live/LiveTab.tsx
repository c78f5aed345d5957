import "./live.css";
import { BusFront, RadioOff, Siren, Users, UserX, Warehouse } from "lucide-preact";
import { useState } from "preact/hooks";
import { busMarker } from "../../bus/bus-map";
import type { Dashboard } from "../../bus/types";
import { t } from "../../i18n";
import { formatNumber } from "../../i18n/format";
import { lineName } from "../../itinerary/LineBadge";
import { type MapMarker, MapView } from "../../map/MapView";
import { PlaceMarker } from "../../map/Markers";
import { Tile } from "../../stats/Tiles";
import { Empty, Notice } from "../../ui/States";
import { queueMarkers, useRouteShapes } from "../fleet-map";
import { problemTitle } from "../staff/problem-title";
import { isOpenEmergency } from "./Emergencies";
import { DemandNow, RiderFeedback, VehiclesToWatch } from "./Lists";
import { RouteCard } from "./RouteCard";
import { Spares } from "./Spares";
import { SurgeAlert } from "./SurgeAlert";

const words = t.dispatch.live;

export function LiveTab({ dashboard }: { dashboard: Dashboard }) {
  const { routes, demand, vehicles, problems, dispatches } = dashboard;
  const [picked, pick] = useState<string>();
  const chosen = routes.some(({ line }) => line.route_id === picked) ? picked : undefined;
  return (
    <>
      {problems.map((problem) => (
        <Notice key={problem.shift_id} tone="danger">
          {problemTitle(problem)} <a href="/dispatch/drivers">{words.reassign}</a>
        </Notice>
      ))}
      {routes.map(
        ({ line, surge }) =>
          surge && <SurgeAlert key={line.route_id} line={line} surge={surge} dispatches={dispatches} />,
      )}
      <Totals dashboard={dashboard} />
      <div class="live-board">
        <LiveMap dashboard={dashboard} chosen={chosen} />
        <section class="live-routes" aria-label={words.routes}>
          {routes.length === 0 && <Empty icon={BusFront} title={words.quietTitle} text={words.quietText} />}
          {routes.map((route) => {
            const id = route.line.route_id;
            return (
              <RouteCard
                key={id}
                route={route}
                queues={demand.filter(({ route_id }) => route_id === id)}
                vehicles={vehicles}
                chosen={id === chosen}
                onToggle={() => pick(id === chosen ? undefined : id)}
              />
            );
          })}
        </section>
      </div>
      <div class="desk-columns">
        <DemandNow dashboard={dashboard} />
        <div class="stack">
          <Spares dashboard={dashboard} />
          <VehiclesToWatch vehicles={vehicles} />
        </div>
        <RiderFeedback feedback={dashboard.feedback} />
      </div>
    </>
  );
}

function Totals({ dashboard: { routes, demand, vehicles, spares_free } }: { dashboard: Dashboard }) {
  const total = (counts: number[]) => formatNumber(counts.reduce((sum, count) => sum + count, 0));
  const silent = vehicles.filter(({ status }) => status === "silent").length;
  return (
    <dl class="tiles">
      <Tile icon={Users} label={words.waiting} value={total(demand.map(({ waiting }) => waiting))} />
      <Tile
        icon={UserX}
        label={words.leftToday}
        value={total(routes.map(({ today }) => today.left_behind))}
      />
      <Tile icon={BusFront} label={words.reporting} value={formatNumber(vehicles.length - silent)} />
      <Tile icon={RadioOff} label={words.statuses.silent} value={formatNumber(silent)} />
      <Tile icon={Warehouse} label={words.sparesFree} value={formatNumber(spares_free)} />
    </dl>
  );
}

function LiveMap({ dashboard, chosen }: { dashboard: Dashboard; chosen: string | undefined }) {
  const { routes, demand, vehicles, feedback } = dashboard;
  const byId = new Map(routes.map(({ line }) => [line.route_id, line]));
  const { lines, extent } = useRouteShapes([...byId.keys()], chosen);
  const isShown = ({ route_id }: { route_id: string | null }) => !chosen || route_id === chosen;

  const buses = vehicles.filter(isShown).map((vehicle) => {
    const line = byId.get(vehicle.route_id ?? "");
    const label = line && !chosen ? lineName(line) : vehicle.name;
    return busMarker({ id: vehicle.id, point: vehicle, line, label, silent: vehicle.status === "silent" });
  });
  const alarms = feedback.filter(isOpenEmergency).flatMap(({ id, location }): MapMarker[] => {
    const content = <PlaceMarker icon={Siren} label={t.bus.feedback.emergency} />;
    return location ? [{ id, point: location, anchor: "bottom", content }] : [];
  });
  return (
    <MapView
      inScrollingPage
      label={words.map}
      markers={[...buses, ...queueMarkers(demand.filter(isShown)), ...alarms]}
      lines={lines}
      focus={[...extent, ...alarms.map(({ point }) => point)]}
      margin={0.1}
    />
  );
}
