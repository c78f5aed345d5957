import type { Money } from "../api/types";
import { addDays, type LocalDate, toLocal } from "../time/zoned";
import { t } from ".";

const MINUTE_S = 60;
const HOUR_S = 3_600;
const DAY_S = 86_400;

export function formatNumber(value: number, maximumFractionDigits = 0): string {
  return value.toLocaleString(t.locale, { maximumFractionDigits });
}

export function formatDistance(metres: number): string {
  if (Math.round(metres) < 1000) return t.units.metres(formatNumber(metres));
  return t.units.kilometres(formatNumber(metres / 1000, metres < 100_000 ? 1 : 0));
}

/** A feed may name no currency, or one that the browser refuses. */
export function formatMoney({ amount, currency }: Money): string {
  if (amount === 0) return t.travel.free;
  if (currency && /^[a-z]{3}$/i.test(currency))
    return amount.toLocaleString(t.locale, { style: "currency", currency });
  return `${formatNumber(amount, 2)} ${currency ?? ""}`.trim();
}

export function formatCo2(grams: number): string {
  return Math.round(grams) < 1000
    ? t.travel.grams(formatNumber(grams))
    : t.travel.kilograms(formatNumber(grams / 1000, 1));
}

export function formatDuration(seconds: number): string {
  const minutes = Math.round(seconds / MINUTE_S);
  return minutes < 60 ? t.units.minutes(minutes) : t.units.hours(Math.floor(minutes / 60), minutes % 60);
}

/** "just now", "40 s ago", "3 min ago". */
export function formatAge(at: string, now: number): string {
  const seconds = (now - Date.parse(at)) / 1000;
  if (seconds < 10) return t.time.justNow;
  if (seconds < MINUTE_S) return t.time.ago(t.units.seconds(Math.floor(seconds / 5) * 5));
  if (seconds < HOUR_S) return t.time.ago(t.units.minutes(Math.floor(seconds / MINUTE_S)));
  if (seconds < DAY_S) return t.time.ago(t.units.hours(Math.floor(seconds / HOUR_S), 0));
  return t.time.ago(t.units.days(Math.floor(seconds / DAY_S)));
}

/** "in 25 min", or "25 min ago" once it has passed. */
export function formatCountdown(at: string, now: number): string {
  const seconds = (Date.parse(at) - now) / 1000;
  if (Math.abs(seconds) < MINUTE_S) return t.time.now;
  if (seconds < 0) return formatAge(at, now);
  return t.time.within(seconds < DAY_S ? formatDuration(seconds) : t.units.days(Math.round(seconds / DAY_S)));
}

export function formatClock(at: string, timeZone: string): string {
  return new Date(at).toLocaleTimeString(t.locale, { timeZone, hourCycle: "h23", timeStyle: "short" });
}

export function formatDate(date: LocalDate, options: Intl.DateTimeFormatOptions = {}): string {
  return new Date(date).toLocaleDateString(t.locale, {
    timeZone: "UTC",
    day: "numeric",
    month: "short",
    ...options,
  });
}

/** "Today", "Tomorrow", "Sat 3 Oct", with the year when it is another. */
export function formatDay(at: string, timeZone: string, now: number): string {
  const { date } = toLocal(Date.parse(at), timeZone);
  const today = toLocal(now, timeZone).date;
  if (date === today) return t.time.today;
  if (date === addDays(today, 1)) return t.time.tomorrow;
  if (date === addDays(today, -1)) return t.time.yesterday;
  return formatDate(
    date,
    date.slice(0, 4) === today.slice(0, 4) ? { weekday: "short" } : { year: "numeric" },
  );
}

export function formatMoment(at: string, timeZone: string, now: number): string {
  return t.time.dayAndClock(formatDay(at, timeZone, now), formatClock(at, timeZone));
}
