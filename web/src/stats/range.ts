import { addDays, daysBetween, type LocalDate, toInstant } from "../time/zoned";

/** Both ends are included. */
export interface DayRange {
  first: LocalDate;
  last: LocalDate;
}

/** `to` is excluded. */
export interface Period {
  from: string;
  to: string;
}

export function lastDays(count: number, today: LocalDate): DayRange {
  return { first: addDays(today, 1 - count), last: today };
}

export function dayCount({ first, last }: DayRange): number {
  return daysBetween(first, last) + 1;
}

export function datesOf(range: DayRange): LocalDate[] {
  return Array.from({ length: dayCount(range) }, (_, index) => addDays(range.first, index));
}

/** From local midnight to local midnight, however long the days in between are. */
export function periodOf({ first, last }: DayRange, timeZone: string): Period {
  const startOf = (date: LocalDate) => toInstant({ date, hour: 0, minute: 0 }, timeZone);
  return { from: startOf(first), to: startOf(addDays(last, 1)) };
}
