import { IdCard } from "lucide-preact";
import { useState } from "preact/hooks";
import { formatSpan, HOUR_MS } from "../bus/period";
import type { Driving, Shift } from "../bus/types";
import { t } from "../i18n";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Badge } from "../ui/States";
import { presentShift } from "./driving";

const FIRST_SHOWN = 6;
const ON_HOME_WITHIN_MS = 12 * HOUR_MS;
const words = t.drive;

export function ShiftBadge({ shift: { driver, started_at, finished_at, no_show } }: { shift: Shift }) {
  if (!driver) return <Badge tone="warning">{words.states.open}</Badge>;
  if (no_show) return <Badge tone="warning">{words.states.notStarted}</Badge>;
  if (finished_at) return <Badge>{words.states.finished}</Badge>;
  return started_at ? <Badge tone="good">{words.onDuty}</Badge> : null;
}

export function shiftFacts({ line, vehicle_id, place, spare, event_id }: Shift): string {
  return facts(
    words.route(line),
    words.vehicle(vehicle_id),
    place.name,
    spare && words.spare,
    event_id && words.event,
  );
}

function ShiftRow({ shift, href }: { shift: Shift; href?: string }) {
  const badge = <ShiftBadge shift={shift} />;
  return <Row icon={IdCard} title={formatSpan(shift)} detail={shiftFacts(shift)} badge={badge} href={href} />;
}

export function OtherShifts({ shifts }: { shifts: Shift[] }) {
  const [all, setAll] = useState(false);
  if (shifts.length === 0) return null;
  return (
    <Section title={words.otherShifts}>
      <List>
        {(all ? shifts : shifts.slice(0, FIRST_SHOWN)).map((shift) => (
          <ShiftRow key={shift.id} shift={shift} />
        ))}
      </List>
      {!all && shifts.length > FIRST_SHOWN && (
        <Button onClick={() => setAll(true)}>{t.common.showMore}</Button>
      )}
    </Section>
  );
}

export function ShiftCard({ driving }: { driving: Driving }) {
  const shift = presentShift(driving, now.value);
  if (!shift || Date.parse(shift.start) - now.value > ON_HOME_WITHIN_MS) return null;
  return (
    <Section title={words.yourShift}>
      <List>
        <ShiftRow shift={shift} href="/drive" />
      </List>
    </Section>
  );
}
