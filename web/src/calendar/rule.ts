import type { LocalDate } from "../time/zoned";
import { atMinute, DAY_MIN, dateOf, later, weekdayOf } from "./dates";

const DAY_CODES = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
const FREQUENCIES = ["DAILY", "WEEKLY", "MONTHLY", "YEARLY"] as const;

/** The recurrence rules that the form can show. */
export interface Repeat {
  frequency: (typeof FREQUENCIES)[number];
  interval: number;
  /** Of a weekly rule. With none, it is the start's. */
  weekdays: number[];
  /** Of a monthly rule: the start's date, its weekday in that week of the month, or the last such weekday. */
  monthly: "date" | "nth" | "last";
  count?: number;
  until?: LocalDate;
}

export function weekOfMonth(date: LocalDate): number {
  return Math.ceil(Number(date.slice(8)) / 7);
}

function monthlyDay(monthly: "nth" | "last", start: LocalDate): string {
  return `${monthly === "last" ? -1 : weekOfMonth(start)}${DAY_CODES[weekdayOf(start)]}`;
}

function untilDate(stamp: string, zone: string): LocalDate {
  const time = stamp.replace(/^(\d{4})(\d\d)(\d\d)/, "$1-$2-$3").replace(/T(\d\d)(\d\d)/, "T$1:$2:");
  return time.endsWith("Z") ? dateOf(time, zone) : time.slice(0, 10);
}

/** Null for a rule that says more than the form can, such as some imported ones. */
export function readRule(rule: string, start: LocalDate, zone: string): Repeat | null {
  const parts: Record<string, string | undefined> = Object.fromEntries(
    rule.split(";").map((part) => part.split("=")),
  );
  const { FREQ, INTERVAL = "1", BYDAY, COUNT, UNTIL, WKST = "MO", ...rest } = parts;
  const frequency = FREQUENCIES.find((known) => known === FREQ);
  if (!frequency || Object.keys(rest).length > 0 || (WKST !== "MO" && INTERVAL !== "1")) return null;
  const repeat: Repeat = {
    frequency,
    interval: Number(INTERVAL),
    weekdays: [],
    monthly: "date",
    count: COUNT ? Number(COUNT) : undefined,
    until: UNTIL ? untilDate(UNTIL, zone) : undefined,
  };
  if (!BYDAY) return repeat;
  const weekdays = BYDAY.split(",").map((code) => DAY_CODES.indexOf(code));
  if (frequency === "WEEKLY" && !weekdays.includes(-1)) return { ...repeat, weekdays };
  const monthly = (["nth", "last"] as const).find((kind) => monthlyDay(kind, start) === BYDAY);
  return frequency === "MONTHLY" && monthly ? { ...repeat, monthly } : null;
}

export function writeRule(repeat: Repeat, start: LocalDate, allDay: boolean, zone: string): string {
  const { frequency, interval, weekdays, monthly, count, until } = repeat;
  const lastMoment = until && (allDay ? until : later(atMinute(until, DAY_MIN, zone), -1000));
  return [
    `FREQ=${frequency}`,
    interval > 1 && `INTERVAL=${interval}`,
    frequency === "WEEKLY" && weekdays.length > 0 && `BYDAY=${weekdays.map((day) => DAY_CODES[day])}`,
    frequency === "MONTHLY" && monthly !== "date" && `BYDAY=${monthlyDay(monthly, start)}`,
    count && `COUNT=${count}`,
    lastMoment && `UNTIL=${lastMoment.replace(/[-:]|\.000/g, "")}`,
  ]
    .filter(Boolean)
    .join(";");
}
