import { daysBetween, type LocalTime, toInstant, toLocal } from "../../time/zoned";
import { atMinute, DAY_MIN, isDate, later, MINUTE_MS } from "../dates";
import type { Draft } from "../draft";

type Timing = Pick<Draft, "start" | "end" | "all_day">;

/** As the form holds them, where a date may be half typed. An all-day one ends on its last day. */
export interface Times {
  start: LocalTime;
  end: LocalTime;
  allDay: boolean;
}

export function timesOf({ start, end, all_day }: Timing, zone: string): Times {
  const local = (at: string) => toLocal(Date.parse(at), zone);
  if (!all_day) return { start: local(start), end: local(end), allDay: false };
  // The hours are those offered if "all day" is switched off.
  const last = local(later(end, -1)).date;
  return { start: { ...local(start), hour: 9 }, end: { date: last, hour: 10, minute: 0 }, allDay: true };
}

export function timingOf({ start, end, allDay }: Times, zone: string): Timing {
  if (!allDay) return { start: toInstant(start, zone), end: toInstant(end, zone), all_day: false };
  return { start: atMinute(start.date, 0, zone), end: atMinute(end.date, DAY_MIN, zone), all_day: true };
}

/** By the clock on the wall. Null while a date is incomplete. */
export function lengthMin({ start, end }: Times): number | null {
  if (!isDate(start.date) || !isDate(end.date)) return null;
  return (
    daysBetween(start.date, end.date) * DAY_MIN + (end.hour - start.hour) * 60 + end.minute - start.minute
  );
}

export function endAfter({ date, hour, minute }: LocalTime, minutes: number): LocalTime {
  return toLocal(Date.parse(date) + (hour * 60 + minute + minutes) * MINUTE_MS, "UTC");
}
