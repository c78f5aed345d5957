import { Flag, Hand, Navigation, Play, UserX, Wrench } from "lucide-preact";
import { loadRoute } from "../bus/api";
import { formatGap } from "../bus/eta";
import { dayOf, formatHours } from "../bus/period";
import type { Dispatch, Driving, RouteStatus, Schemas, Shift } from "../bus/types";
import { usePushed } from "../bus/use-pushed";
import { useSheet } from "../bus/use-sheet";
import { t } from "../i18n";
import { formatCountdown } from "../i18n/format";
import { clock } from "../itinerary/times";
import { goLink } from "../journeys/search-link";
import { tracker } from "../location/sharing";
import { now } from "../time/clock";
import { Button, LinkButton } from "../ui/Button";
import { facts } from "../ui/List";
import { Notice } from "../ui/States";
import { finishShift, startShift } from "./api";
import { ProblemSheet } from "./ProblemSheet";
import { busOf } from "./Shifts";

const EARLIEST_START_MS = 30 * 60_000;
const ARRIVAL_SLACK_MS = 5 * 60_000;
const words = t.drive;

export function DispatchOrder({ dispatch }: { dispatch: Dispatch }) {
  const { line, stop_name, location, arrives_at, until, tracked } = dispatch;
  if (tracked && now.value > Date.parse(arrives_at) + ARRIVAL_SLACK_MS)
    return <p class="drive-card order drive-large">{words.runUntil(line, clock(until))}</p>;
  return (
    <div class="drive-card order" role="alert">
      <span>{words.dispatched(line)}</span>
      <h2 class="drive-huge">{words.goTo(stop_name)}</h2>
      <p class="drive-large">{words.dispatchTimes(clock(arrives_at), clock(until))}</p>
      {location && (
        <LinkButton icon={Navigation} href={goLink({ to: { ...location, name: stop_name }, modes: ["car"] })}>
          {words.directionsToStop}
        </LinkButton>
      )}
    </div>
  );
}

export function PresentShift({ shift, driving }: { shift: Shift; driving: Driving }) {
  const { sheet, open, close, confirm } = useSheet();
  const onDuty = driving.on_duty === shift.id;
  const problem = driving.problems.find(({ shift_id }) => shift_id === shift.id);
  const report = (kind: Schemas["ProblemKind"]) =>
    open(<ProblemSheet shift={shift} kind={kind} onClose={close} />);
  const routeId = driving.dispatch?.route_id ?? shift.route_id;
  return (
    <>
      {onDuty && <Spacing key={routeId} routeId={routeId} vehicleId={shift.vehicle_id} />}
      <div class="drive-card">
        <span class="muted">
          {facts(onDuty ? words.onDuty : words.nextShift, dayOf(shift.start), shift.spare && words.spare)}
        </span>
        <h2 class="drive-huge">{words.route(shift.line)}</h2>
        <p class="drive-large">{facts(formatHours(shift), busOf(shift))}</p>
        {problem && <Notice tone="warning">{words.reported(words.problems[problem.kind])}</Notice>}
        {onDuty ? (
          <>
            <SharingState />
            <Button icon={Flag} onClick={() => confirm(words.finishQuestion, () => finishShift(shift.id))}>
              {words.finish}
            </Button>
          </>
        ) : (
          <BeforeStart shift={shift} />
        )}
        <div class="pair">
          <Button icon={UserX} onClick={() => report("cannot_finish")}>
            {words.problems.cannot_finish}
          </Button>
          <Button icon={Wrench} onClick={() => report("breakdown")}>
            {words.problems.breakdown}
          </Button>
        </div>
      </div>
      {sheet}
    </>
  );
}

function BeforeStart({ shift: { id, start, place } }: { shift: Shift }) {
  const waitMs = Date.parse(start) - now.value;
  const when = formatCountdown(start, now.value);
  return (
    <>
      <p class="drive-large">{(waitMs > -60_000 ? words.starts : words.wasDue)(when, place.name)}</p>
      {waitMs <= EARLIEST_START_MS && (
        <Button icon={Play} tone="primary" onClick={() => startShift(id)}>
          {words.start}
        </Button>
      )}
      <LinkButton icon={Navigation} href={goLink({ to: place, arrive_by: waitMs > 0 ? start : undefined })}>
        {words.directionsToStart}
      </LinkButton>
      <p class="hint">{words.willShare}</p>
    </>
  );
}

function SharingState() {
  const status = tracker.status.value;
  if (status === "off" || status === "locating" || status === "tracking")
    return <Notice>{words.sharing}</Notice>;
  return <Notice tone="danger">{`${words.notSharing} ${t.sharing.faults[status].help}`}</Notice>;
}

function Spacing({ routeId, vehicleId }: { routeId: string; vehicleId: string }) {
  const route = usePushed<RouteStatus>(`route:${routeId}`, () => loadRoute(routeId)).data;
  const bus = route?.directions.flatMap(({ buses }) => buses).find((it) => it.vehicle_id === vehicleId);
  if (bus?.hold) {
    return (
      <div class="drive-card attention" role="status">
        <h2 class="drive-huge">
          <Hand aria-hidden /> {words.hold(formatGap(bus.hold.hold_s))}
        </h2>
        <p class="drive-large">{words.holdAt(bus.hold.stop_name)}</p>
      </div>
    );
  }
  if (!bus || bus.gap_s === null) return null;
  return (
    <p class="drive-card drive-large">
      {facts(words.behindNext(formatGap(bus.gap_s)), t.bus.spacings[bus.spacing])}
    </p>
  );
}
