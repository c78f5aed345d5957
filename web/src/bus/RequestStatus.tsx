import "./bus.css";
import { Check, X } from "lucide-preact";
import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { clock } from "../itinerary/times";
import { now } from "../time/clock";
import { Button, LinkButton } from "../ui/Button";
import { facts } from "../ui/List";
import { Section } from "../ui/Page";
import { Notice } from "../ui/States";
import { answerBoarding, cancelRequest } from "./api";
import { formatEta } from "./eta";
import { headwayOf } from "./RequestForm";
import type { BusRequest, Riding, RouteAtStop } from "./types";

/** How long after it was made a request's outcome is still news. */
const OUTCOME_SHOWN_MS = 90 * 60_000;

interface RequestProps {
  request: BusRequest;
  /** Fresher than the request's own figures, where it is followed. */
  atStop?: RouteAtStop;
  onChange(): void;
}

export function RequestStatus({ request, atStop, onChange }: RequestProps) {
  const { id, stage, line, stop_name, to_stop_name, times_left_behind, headway_s } = request;
  const next = atStop?.coming[0];
  const eta = next?.eta ?? request.eta;
  const headway = atStop
    ? headwayOf(atStop)
    : headway_s !== null && t.travel.every(formatDuration(headway_s));
  const heading = stage === "asked" || stage === "arriving" ? t.bus.stages[stage] : t.bus.stages.waiting;
  return (
    <div class={`card bus-request ${stage}`}>
      <div class="bus-request-head">
        <div class="row-text">
          <h2 aria-live="polite">{heading}</h2>
          <span>{facts(t.bus.routeAt(line, stop_name), to_stop_name && t.bus.to(to_stop_name))}</span>
        </div>
        {stage !== "asked" && eta && <strong class="bus-eta">{formatEta(eta)}</strong>}
      </div>
      <p class="hint">
        {stage === "asked"
          ? t.bus.noAnswer
          : facts(
              eta ? t.bus.expectedAt(clock(eta)) : t.bus.noneComing,
              next && (next.vehicle_id ? t.bus.live : t.travel.timetabled),
              headway,
              next?.load && t.bus.loads[next.load],
            )}
      </p>
      {times_left_behind > 0 && <Notice tone="warning">{t.bus.leftBehind(times_left_behind)}</Notice>}
      <div class="button-row">
        <Button
          icon={Check}
          tone={stage === "waiting" ? "plain" : "primary"}
          onClick={() => answerBoarding(id, true).then(onChange)}
        >
          {t.bus.onBoard}
        </Button>
        <Button icon={X} onClick={() => answerBoarding(id, false).then(onChange)}>
          {stage === "waiting" ? t.bus.passedMe : t.bus.notOnBoard}
        </Button>
      </div>
      <Button small tone="quiet" onClick={() => cancelRequest(id).then(onChange)}>
        {t.bus.cancel}
      </Button>
    </div>
  );
}

export function RequestCard(props: RequestProps) {
  const action = (
    <LinkButton small href="/bus">
      {t.bus.showOnMap}
    </LinkButton>
  );
  return (
    <Section title={t.bus.yourBus} action={action}>
      <RequestStatus {...props} />
    </Section>
  );
}

export function EndedRequest({ riding: { request } }: { riding: Riding }) {
  if (!request || now.value - Date.parse(request.at) > OUTCOME_SHOWN_MS) return null;
  const { stage, line } = request;
  if (stage !== "boarded" && stage !== "presumed_boarded" && stage !== "lapsed") return null;
  return (
    <p class="bus-outcome" role="status">
      {t.bus.outcomes[stage](line)}
    </p>
  );
}
