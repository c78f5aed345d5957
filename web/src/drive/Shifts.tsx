import { IdCard, UserX } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { formatSpan, HOUR_MS } from "../bus/period";
import type { Driving, Shift } from "../bus/types";
import { useSheet } from "../bus/use-sheet";
import { t } from "../i18n";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Badge } from "../ui/States";
import { presentShift } from "./driving";
import { ProblemSheet } from "./ProblemSheet";

const FIRST_SHOWN = 6;
const ON_HOME_WITHIN_MS = 12 * HOUR_MS;
const words = t.drive;

export function ShiftBadge({ shift: { driver, started_at, finished_at, no_show } }: { shift: Shift }) {
  if (!driver) return <Badge tone="warning">{words.states.open}</Badge>;
  if (no_show) return <Badge tone="warning">{words.states.notStarted}</Badge>;
  if (finished_at) return <Badge>{words.states.finished}</Badge>;
  return started_at ? <Badge tone="good">{words.onDuty}</Badge> : null;
}

/** One that is not in the fleet has only its id, which may be a bare number. */
export function busOf({ vehicle_id, vehicle_name }: Shift): string {
  return vehicle_name === vehicle_id ? words.vehicle(vehicle_id) : vehicle_name;
}

export function shiftFacts(shift: Shift): string {
  const { line, place, spare, event_id } = shift;
  return facts(words.route(line), busOf(shift), place.name, spare && words.spare, event_id && words.event);
}

function ShiftRow({ shift, ...rest }: { shift: Shift; href?: string; action?: ComponentChildren }) {
  const badge = <ShiftBadge shift={shift} />;
  return <Row icon={IdCard} title={formatSpan(shift)} detail={shiftFacts(shift)} badge={badge} {...rest} />;
}

export function OtherShifts({ shifts, problems }: Pick<Driving, "shifts" | "problems">) {
  const [all, setAll] = useState(false);
  const { sheet, open, close } = useSheet();
  if (shifts.length === 0) return null;

  function declineButton(shift: Shift) {
    if (shift.finished_at || Date.parse(shift.end) <= now.value) return null;
    return (
      <Button
        icon={UserX}
        tone="quiet"
        label={facts(words.problems.cannot_finish, formatSpan(shift))}
        pressed={problems.some(({ shift_id }) => shift_id === shift.id)}
        onClick={() => open(<ProblemSheet shift={shift} kind="cannot_finish" onClose={close} />)}
      />
    );
  }

  return (
    <Section title={words.otherShifts}>
      <List>
        {(all ? shifts : shifts.slice(0, FIRST_SHOWN)).map((shift) => (
          <ShiftRow key={shift.id} shift={shift} action={declineButton(shift)} />
        ))}
      </List>
      {!all && shifts.length > FIRST_SHOWN && (
        <Button onClick={() => setAll(true)}>{t.common.showMore}</Button>
      )}
      {sheet}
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
