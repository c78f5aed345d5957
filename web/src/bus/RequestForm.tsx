import { Hand, Radio } from "lucide-preact";
import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { LineBadge } from "../itinerary/LineBadge";
import { clock } from "../itinerary/times";
import { now } from "../time/clock";
import { Form, type FormValues } from "../ui/Form";
import { facts, Row } from "../ui/List";
import { Empty, Notice } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { loadDestinations, requestBus } from "./api";
import { formatEta, formatGap } from "./eta";
import type { RouteAtStop, StopBuses } from "./types";
import { whereNow } from "./use-walking";

interface RequestFormProps {
  buses: StopBuses;
  chosen: RouteAtStop | undefined;
  mayAskAt: string | null;
  onChoose(routeId: string): void;
  onRequested(): void;
}

export function RequestForm({ buses, chosen, mayAskAt, onChoose, onRequested }: RequestFormProps) {
  if (!chosen) return <Empty icon={Hand} title={t.bus.noRoutesTitle} text={t.bus.noRoutesText} />;
  const ask = { stop_id: buses.stop.id, route_id: chosen.line.route_id };

  async function send(value: FormValues) {
    const { accuracy, ...location } = await whereNow();
    const to_stop_id = value("to_stop_id") || undefined;
    await requestBus({ ...ask, to_stop_id, location, accuracy_m: accuracy });
    onRequested();
  }

  return (
    <>
      <ul class="list" aria-label={t.bus.routes}>
        {buses.routes.map((route) => (
          <RouteRow key={route.line.route_id} route={route} chosen={route === chosen} onChoose={onChoose} />
        ))}
      </ul>
      {mayAskAt && Date.parse(mayAskAt) > now.value ? (
        <Notice>{t.bus.askAgainAt(clock(mayAskAt))}</Notice>
      ) : (
        <Form key={JSON.stringify(ask)} submit={t.bus.request} onSubmit={send}>
          <Destination {...ask} />
        </Form>
      )}
    </>
  );
}

export function headwayOf({ actual_headway_s, planned_headway_s }: RouteAtStop): string | null {
  if (actual_headway_s !== null) return t.bus.apartNow(formatGap(actual_headway_s));
  return planned_headway_s === null ? null : t.travel.every(formatDuration(planned_headway_s));
}

interface RouteRowProps {
  route: RouteAtStop;
  chosen: boolean;
  onChoose(routeId: string): void;
}

function RouteRow({ route, chosen, onChoose }: RouteRowProps) {
  const [next, ...later] = route.coming;
  return (
    <Row
      lead={<LineBadge line={route.line} />}
      title={route.line.long_name || route.line.short_name}
      detail={facts(headwayOf(route), next?.load && t.bus.loads[next.load], !next && t.bus.noneComing)}
      pressed={chosen}
      onClick={() => onChoose(route.line.route_id)}
      badge={
        next && (
          <span class="next-buses">
            <strong class={next.vehicle_id ? "tracked" : undefined}>
              {next.vehicle_id && <Radio role="img" aria-label={t.bus.live} />}
              {formatEta(next.eta)}
            </strong>
            <span class="hint">{later.map(({ eta }) => formatEta(eta)).join(", ")}</span>
          </span>
        )
      }
    />
  );
}

function Destination({ stop_id, route_id }: { stop_id: string; route_id: string }) {
  const { data = [] } = useLoaded("destinations", () => loadDestinations(stop_id, route_id));
  return (
    <label class="field">
      <span class="field-name">{t.bus.destination}</span>
      <select name="to_stop_id">
        <option value="">{t.bus.anyDestination}</option>
        {data.map(({ id, name }, index) => (
          <option key={index} value={id}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}
