import { lookUp, t } from "../i18n";
import { formatDate, formatDay, formatDuration, formatMoment } from "../i18n/format";
import { clock } from "../itinerary/times";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { addDays, type LocalDate } from "../time/zoned";
import { facts } from "../ui/List";
import { dateOf, later, type Span, weekdayOf } from "./dates";
import type { Draft } from "./draft";
import { type Repeat, readRule, weekOfMonth } from "./rule";
import type { Trip, Warning } from "./types";
import { w } from "./words";

const A_MONDAY = "2024-01-01";

export function weekdayName(index: number, weekday: "short" | "long" = "short"): string {
  return formatDate(addDays(A_MONDAY, index), { weekday, day: undefined, month: undefined });
}

export function dayName(date: LocalDate): string {
  return formatDate(date, { weekday: "short" });
}

export function clocks({ start, end }: Span): string {
  return t.time.span(clock(start), clock(end));
}

export function moment(at: string): string {
  return formatMoment(at, timeZone.value, now.value);
}

export function when({ start, end, all_day }: Span & { all_day?: boolean }): string {
  const day = (at: string) => formatDay(at, timeZone.value, now.value);
  const [first, last] = [day(start), day(all_day ? later(end, -1) : end)];
  if (all_day) return facts(first === last ? first : t.time.span(first, last), w.fields.all_day);
  return first === last
    ? t.time.dayAndClock(first, clocks({ start, end }))
    : t.time.span(moment(start), moment(end));
}

export function monthlyName(monthly: Repeat["monthly"], start: LocalDate): string {
  const weekday = weekdayName(weekdayOf(start), "long");
  if (monthly === "date") return w.repeat.onDate(Number(start.slice(8)));
  return monthly === "nth" ? w.repeat.onNth(weekOfMonth(start), weekday) : w.repeat.onLast(weekday);
}

export function describeRule({ rule, start }: Pick<Draft, "rule" | "start">): string {
  if (!rule) return w.repeat.never;
  const date = dateOf(start, timeZone.value);
  const repeat = readRule(rule, date, timeZone.value);
  if (!repeat) return w.repeat.custom;
  const { frequency, interval, weekdays, monthly, count, until } = repeat;
  return facts(
    interval === 1 ? w.repeat.frequencies[frequency] : w.repeat.every(interval, w.repeat.units[frequency]),
    weekdays.map((day) => weekdayName(day)).join(", "),
    monthly !== "date" && monthlyName(monthly, date),
    count !== undefined && w.repeat.times(count),
    until && w.repeat.until(formatDate(until, { year: "numeric" })),
  );
}

export function describeWarning(warning: Warning): string {
  const { code, appointments, by_s, length_s, vehicle, pin_problem } = warning;
  const [first = "", second = ""] = appointments.map(({ title }) => title);
  const by = typeof by_s === "number" ? formatDuration(Math.max(60, by_s)) : "";
  const name = warning.break_name ?? "";
  const sentences = {
    overlap: w.warnings.overlap(first, second, by),
    unreachable: by ? w.warnings.late(first, by) : w.warnings.noWay(first),
    not_early: w.warnings.notEarly(first, by),
    no_way_home: w.warnings.noWayHome,
    break_shortened: w.warnings.breakShortened(name, formatDuration(length_s ?? 0)),
    break_lost: w.warnings.breakLost(name),
    vehicle_stranded: w.warnings.stranded(vehicle ? t.travel.modes[vehicle] : ""),
    pin_broken: w.trip.pinProblems[pin_problem ?? "unavailable"],
    too_many_appointments: w.warnings.tooMany,
  };
  return lookUp(sentences, code) ?? code;
}

export function endName({ name, is_real_position }: Trip["from"]): string {
  return name ?? (is_real_position ? t.places.here : t.places.home);
}

export function tripTitle({ id, to }: Trip): string {
  return id === "home" && !to.name ? w.trip.home : w.trip.to(endName(to));
}

export function lateness({ late_s }: Trip): string | false {
  return late_s > 0 && w.trip.late(formatDuration(Math.max(60, late_s)));
}
