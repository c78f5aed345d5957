import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import { t } from "../i18n";
import { formatDay, formatMoment } from "../i18n/format";
import { clock } from "../itinerary/times";
import { timeZone } from "../live/me";
import { now, serverNow } from "../time/clock";
import { toInstant, toLocal } from "../time/zoned";
import { DateTimeField } from "../ui/DateTimeField";

export const HOUR_MS = 3_600_000;

export interface Span {
  start: string;
  end: string;
}

export const moment = (at: string) => formatMoment(at, timeZone.value, now.value);
export const dayOf = (at: string) => formatDay(at, timeZone.value, now.value);

export function formatHours({ start, end }: Span): string {
  return t.time.span(clock(start), dayOf(start) === dayOf(end) ? clock(end) : moment(end));
}

export function formatSpan(span: Span): string {
  return t.time.dayAndClock(dayOf(span.start), formatHours(span));
}

export function hoursFromNow(first: number, last: number): Span {
  const after = (hours: number) => new Date(serverNow() + hours * HOUR_MS).toISOString();
  return { start: after(first), end: after(last) };
}

/** A form's start and end. `read` throws if they are the wrong way round. */
export function useSpanFields(initial: Span) {
  const zone = timeZone.value;
  const [start, setStart] = useState(toLocal(Date.parse(initial.start), zone));
  const [end, setEnd] = useState(toLocal(Date.parse(initial.end), zone));

  function read(): Span {
    const span = { start: toInstant(start, zone), end: toInstant(end, zone) };
    if (span.end <= span.start) throw new Problem(t.bus.span.backwards);
    return span;
  }

  const fields = (
    <>
      <DateTimeField label={t.bus.span.start} hint="" value={start} onChange={setStart} />
      <DateTimeField label={t.bus.span.end} hint={t.bus.span.zone(zone)} value={end} onChange={setEnd} />
    </>
  );
  return { fields, read };
}
