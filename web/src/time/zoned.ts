import { TZDate } from "@date-fns/tz";

/** A calendar date, as `2026-03-29`. */
export type LocalDate = string;

export interface LocalTime {
  date: LocalDate;
  hour: number;
  minute: number;
}

const DAY_MS = 86_400_000;

export function browserTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

export function toLocal(instant: number, timeZone: string): LocalTime {
  const zoned = new TZDate(instant, timeZone);
  return { date: zoned.toISOString().slice(0, 10), hour: zoned.getHours(), minute: zoned.getMinutes() };
}

export function toInstant({ date, hour, minute }: LocalTime, timeZone: string): string {
  const day = new Date(date);
  const zoned = new TZDate(day.getUTCFullYear(), day.getUTCMonth(), day.getUTCDate(), hour, minute, timeZone);
  return new Date(zoned.getTime()).toISOString();
}

export function addDays(date: LocalDate, days: number): LocalDate {
  return new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(first: LocalDate, last: LocalDate): number {
  return (Date.parse(last) - Date.parse(first)) / DAY_MS;
}
