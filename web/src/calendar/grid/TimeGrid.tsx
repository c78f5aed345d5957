import "./grid.css";
import { useLayoutEffect, useRef } from "preact/hooks";
import { timeZone } from "../../live/me";
import type { LocalDate } from "../../time/zoned";
import { DAY_MIN, fallsOn, weekdayOf } from "../dates";
import { type Day, entryIcon, entryTone, type Opening } from "../day";
import { EntryMarks } from "../EntryMarks";
import { today } from "../offline/agenda";
import type { Entry } from "../types";
import { dayName, weekdayName } from "../wording";
import { w } from "../words";
import { DayColumn } from "./DayColumn";
import { useDrag } from "./use-drag";

const HOURS = Array.from({ length: 23 }, (_, index) => index + 1);
const MORNING_MIN = 7.5 * 60;
const HEADROOM_PX = 24;

interface TimeGridProps extends Opening {
  days: Day[];
  onDay(date: LocalDate): void;
  onFree(date: LocalDate, minute: number): void;
  onMove(was: Entry, moved: Entry): Promise<unknown>;
}

/** A browser lets a drag hold back scrolling only where something listened before the finger came down. */
const keepTouchesCancellable = () => undefined;

const takesNoHours = ({ all_day, lodging }: Entry) => all_day || lodging;

export function TimeGrid({ days, onDay, onMove, ...column }: TimeGridProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const { preview, grab } = useDrag(onMove);
  const isWeek = days.length > 1;

  useLayoutEffect(() => {
    const box = scroller.current;
    const hours = box?.querySelector(".grid-days");
    if (!box || !hours) return;
    const blocks = [...hours.querySelectorAll<HTMLElement>(".grid-entry, .grid-trip")];
    const tops = blocks.map(({ offsetTop }) => offsetTop).filter((top) => top > 0);
    const morning = (hours.clientHeight * MORNING_MIN) / DAY_MIN;
    box.scrollTop = (tops.length > 0 ? Math.min(...tops) : morning) - HEADROOM_PX;
  }, [days[0]?.date, isWeek, days.every(({ isKnown }) => isKnown)]);

  function timed({ date, entries }: Day): Entry[] {
    const still = entries.filter((entry) => !takesNoHours(entry) && entry.id !== preview?.id);
    return preview && fallsOn(date, timeZone.value)(preview) ? [...still, preview] : still;
  }

  return (
    <div class={isWeek ? "time-grid week" : "time-grid"} ref={scroller}>
      {(isWeek || days[0]?.entries.some(takesNoHours)) && (
        <div class="grid-head">
          {days.map((day) => (
            <div key={day.date}>
              {isWeek && <DateButton date={day.date} onClick={onDay} />}
              {day.entries.filter(takesNoHours).map((entry) => {
                const Icon = entryIcon(entry);
                return (
                  <button
                    key={entry.id}
                    type="button"
                    class={`grid-all-day ${entryTone(entry)}`}
                    onClick={() => column.onEntry(entry)}
                  >
                    <Icon aria-hidden />
                    <span>{entry.title}</span>
                    <EntryMarks entry={entry} day={day} />
                  </button>
                );
              })}
            </div>
          ))}
        </div>
      )}
      <div class="grid-body">
        <div class="grid-hours" aria-hidden="true">
          {HOURS.map((hour) => (
            <span key={hour}>{`${hour}:00`.padStart(5, "0")}</span>
          ))}
        </div>
        <div class="grid-days" onTouchMove={keepTouchesCancellable}>
          {days.map((day) => (
            <DayColumn
              key={day.date}
              day={{ ...day, entries: timed(day) }}
              draggedId={preview?.id}
              onGrab={grab}
              {...column}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

interface DateButtonProps {
  date: LocalDate;
  chosen?: boolean;
  busy?: boolean;
  onClick(date: LocalDate): void;
}

export function DateButton({ date, chosen, busy, onClick }: DateButtonProps) {
  return (
    <button
      type="button"
      class={busy ? "date-button busy" : "date-button"}
      title={w.showDay(dayName(date))}
      aria-current={date === today.value ? "date" : undefined}
      aria-pressed={chosen}
      onClick={() => onClick(date)}
    >
      <span>{weekdayName(weekdayOf(date))}</span> <strong>{Number(date.slice(8))}</strong>
    </button>
  );
}
