import { Check, MessageSquare, RadioOff, RouteOff, Siren, Users } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Dashboard, Feedback, Vehicle } from "../../bus/types";
import { t } from "../../i18n";
import { formatAge, formatDuration, formatNumber } from "../../i18n/format";
import { LineBadge } from "../../itinerary/LineBadge";
import { now } from "../../time/clock";
import { Button } from "../../ui/Button";
import { facts, Row } from "../../ui/List";
import { Section } from "../../ui/Page";
import { acknowledgeFeedback } from "../api";
import { Rows, Table } from "../parts";
import { feedbackFacts } from "./Emergencies";

const FIRST_SHOWN = 6;
const FEEDBACK_ICONS = { crowding: Users, comment: MessageSquare, emergency: Siren };
const words = t.dispatch.live;

export function DemandNow({ dashboard: { demand, routes } }: { dashboard: Dashboard }) {
  const rows = demand
    .toSorted((a, b) => b.waiting - a.waiting)
    .map(({ route_id, stop_name, waiting, left_behind, since }) => {
      const line = routes.find((route) => route.line.route_id === route_id)?.line;
      return [
        <span key="stop" class="inline">
          {line && <LineBadge line={line} />} {stop_name}
        </span>,
        formatNumber(waiting),
        formatNumber(left_behind),
        formatDuration(Math.max(0, now.value - Date.parse(since)) / 1000),
      ];
    });
  const headings = [t.dispatch.stop, words.waiting, t.dispatch.tallies.left_behind, words.longestWait];
  return (
    <Section title={words.demand}>
      <Table label={words.demand} headings={headings} rows={rows} none={words.nobodyWaits} />
    </Section>
  );
}

export function VehiclesToWatch({ vehicles }: { vehicles: Vehicle[] }) {
  const astray = vehicles.filter(({ status }) => status !== "on_route" && status !== "layover");
  return (
    <Section title={words.toWatch}>
      <Rows none={words.allWell}>
        {astray.map(({ id, name, status, at }) => (
          <Row
            key={id}
            icon={status === "silent" ? RadioOff : RouteOff}
            title={name}
            detail={facts(words.statuses[status], t.common.lastSeen(formatAge(at, now.value)))}
          />
        ))}
      </Rows>
    </Section>
  );
}

export function RiderFeedback({ feedback }: { feedback: Feedback[] }) {
  const [all, setAll] = useState(false);
  const shown = all ? feedback : feedback.filter(({ acknowledged }) => !acknowledged).slice(0, FIRST_SHOWN);
  return (
    <Section title={words.feedback}>
      <Rows none={words.noFeedback}>
        {shown.map((report) => {
          const { id, kind, text, load, acknowledged } = report;
          const title = facts(
            kind === "emergency" && t.dispatch.emergency.title,
            load && t.bus.loads[load],
            text,
          );
          const mark = (
            <Button
              icon={Check}
              tone="quiet"
              label={words.markSeen}
              onClick={() => acknowledgeFeedback(id)}
            />
          );
          return (
            <Row
              key={id}
              icon={FEEDBACK_ICONS[kind]}
              danger={kind === "emergency"}
              title={title}
              detail={feedbackFacts(report)}
              action={!acknowledged && mark}
            />
          );
        })}
      </Rows>
      {shown.length < feedback.length && <Button onClick={() => setAll(true)}>{t.common.showMore}</Button>}
    </Section>
  );
}
