import { ArrowRightLeft, ChevronLeft, ChevronRight, Pencil, Trash2, UserRound } from "lucide-preact";
import { dayOf, formatHours, formatSpan } from "../../bus/period";
import type { Shift } from "../../bus/types";
import { useSheet } from "../../bus/use-sheet";
import { ShiftBadge, shiftFacts } from "../../drive/Shifts";
import { t } from "../../i18n";
import { formatDate } from "../../i18n/format";
import type { DayRange } from "../../stats/range";
import { now } from "../../time/clock";
import { Button } from "../../ui/Button";
import { facts, List, Row } from "../../ui/List";
import { Section } from "../../ui/Page";
import { Sheet } from "../../ui/Sheet";
import { AddButton } from "../parts";
import { cancelShift } from "./api";
import { AssignSheet, type Crew, HandoverSheet, ShiftSheet } from "./ShiftSheets";

const words = t.dispatch.staff;

interface WeekProps {
  week: DayRange;
  shifts: Shift[];
  crew: Crew;
  onMove(weeks: number): void;
  onChange(): void;
}

export function Week({ week, shifts, crew, onMove, onChange }: WeekProps) {
  const { sheet, open, close, confirm } = useSheet(onChange);
  const shared = { crew, onClose: close };

  function showActions(shift: Shift) {
    const { id, started_at, finished_at, driver } = shift;
    open(
      <Sheet lightDismiss title={formatSpan(shift)} onClose={close}>
        <p class="muted">{facts(driver?.username, shiftFacts(shift))}</p>
        <List>
          {started_at ? (
            <Row
              icon={ArrowRightLeft}
              title={words.handOver}
              onClick={() => open(<HandoverSheet shiftId={id} {...shared} />)}
            />
          ) : (
            <>
              <Row
                icon={UserRound}
                title={words.assign}
                onClick={() => open(<AssignSheet shift={shift} {...shared} />)}
              />
              <Row
                icon={Pencil}
                title={words.editShift}
                onClick={() => open(<ShiftSheet saved={shift} {...shared} />)}
              />
            </>
          )}
          {!finished_at && (
            <Row
              danger
              icon={Trash2}
              title={words.cancel.confirm}
              onClick={() => confirm(words.cancel, () => cancelShift(id))}
            />
          )}
        </List>
      </Sheet>,
    );
  }

  const mayChange = ({ end, started_at, finished_at }: Shift) =>
    Date.parse(end) > now.value || (started_at && !finished_at);
  const days = [...new Set(shifts.map(({ start }) => dayOf(start)))];
  return (
    <Section
      title={words.shifts}
      action={<AddButton onClick={() => open(<ShiftSheet {...shared} />)}>{words.addShift}</AddButton>}
    >
      <div class="inline">
        <Button icon={ChevronLeft} label={words.earlier} onClick={() => onMove(-1)} />
        <strong class="row-text centred">{t.time.span(formatDate(week.first), formatDate(week.last))}</strong>
        <Button icon={ChevronRight} label={words.later} onClick={() => onMove(1)} />
      </div>
      {days.length === 0 && <p class="card hint">{words.noShifts}</p>}
      {days.map((day) => (
        <div key={day} class="section">
          <h3 class="hint">{day}</h3>
          <List>
            {shifts
              .filter(({ start }) => dayOf(start) === day)
              .map((shift) => (
                <Row
                  key={shift.id}
                  title={facts(formatHours(shift), shift.driver?.username)}
                  detail={shiftFacts(shift)}
                  badge={<ShiftBadge shift={shift} />}
                  onClick={mayChange(shift) ? () => showActions(shift) : undefined}
                />
              ))}
          </List>
        </div>
      ))}
      {sheet}
    </Section>
  );
}
