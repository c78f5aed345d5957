import type { Journeys, Timetable } from "../api/types";
import { lookUp, t } from "../i18n";
import { formatDate } from "../i18n/format";

const ABOUT_DATES = ["feed_expired", "feed_not_started"];

/** Why a search found nothing, or nothing by transit. Where dates are the cause, each timetable's are given. */
export function explain({ code, detail }: NonNullable<Journeys["reason"]>, timetables: Timetable[]): string {
  const day = (date: string) => formatDate(date, { year: "numeric" });
  const spans = (ABOUT_DATES.includes(code) ? timetables : []).map(({ name, first_day, last_day }) =>
    t.journeys.timetableSpan(name, day(first_day), day(last_day)),
  );
  return [lookUp(t.journeys.reasons, code) ?? detail, ...spans].join(" ");
}
