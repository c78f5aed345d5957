import { addDays, daysBetween, type LocalDate, toInstant, toLocal } from "../time/zoned";

export const MINUTE_MS = 60_000;
export const DAY_MIN = 1_440;
export const WEEKDAY_INDEXES = [0, 1, 2, 3, 4, 5, 6];

export interface Span {
  start: string;
  end: string;
}

export function isDate(text: string | undefined): text is LocalDate {
  return (
    /^(19|20|21)\d\d-\d\d-\d\d$/.test(text ?? "") && new Date(text ?? "").toJSON()?.slice(0, 10) === text
  );
}

/** Monday is 0. */
export function weekdayOf(date: LocalDate): number {
  return (new Date(date).getUTCDay() + 6) % 7;
}

export function mondayOf(date: LocalDate): LocalDate {
  return addDays(date, -weekdayOf(date));
}

export function datesFrom(first: LocalDate, last: LocalDate): LocalDate[] {
  return Array.from({ length: daysBetween(first, last) + 1 }, (_, days) => addDays(first, days));
}

export function dateOf(at: string, zone: string): LocalDate {
  return toLocal(Date.parse(at), zone).date;
}

/** By the clock on the wall. The minutes may run over into other days. */
export function atMinute(date: LocalDate, minutes: number, zone: string): string {
  const days = Math.floor(minutes / DAY_MIN);
  const rest = minutes - days * DAY_MIN;
  return toInstant({ date: addDays(date, days), hour: Math.floor(rest / 60), minute: rest % 60 }, zone);
}

/** The reverse of `atMinute`. */
export function minuteOn(date: LocalDate, at: string, zone: string): number {
  const local = toLocal(Date.parse(at), zone);
  return daysBetween(date, local.date) * DAY_MIN + local.hour * 60 + local.minute;
}

/** Gives a test for whether a span falls on that date. One that ends at its first midnight does not. */
export function fallsOn(date: LocalDate, zone: string): (span: Span) => boolean {
  const [from, to] = [Date.parse(atMinute(date, 0, zone)), Date.parse(atMinute(date, DAY_MIN, zone))];
  return ({ start, end }) => Date.parse(start) < to && (Date.parse(end) > from || Date.parse(start) >= from);
}

export function lengthMs({ start, end }: Span): number {
  return Date.parse(end) - Date.parse(start);
}

export function later(at: string, ms: number): string {
  return new Date(Date.parse(at) + ms).toISOString();
}

export function byStart(a: Pick<Span, "start">, b: Pick<Span, "start">): number {
  return Date.parse(a.start) - Date.parse(b.start);
}
