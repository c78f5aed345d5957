import "./itinerary.css";
import { Radio } from "lucide-preact";
import { t } from "../i18n";
import { formatClock, formatDuration } from "../i18n/format";
import { timeZone } from "../live/me";

/** Less than this either way counts as on time. */
const ON_TIME_S = 60;

/** The time of day in the account's zone. */
export function clock(at: string): string {
  return formatClock(at, timeZone.value);
}

export function durationOf({ depart_at, arrive_at }: { depart_at: string; arrive_at: string }): string {
  return formatDuration(Math.max(60, (Date.parse(arrive_at) - Date.parse(depart_at)) / 1000));
}

/** A time at a stop: plain from the timetable, and coloured when live. */
export function StopTime({ at, delayS }: { at: string; delayS: number | null }) {
  return (
    <time class={delayS === null ? undefined : delayS >= ON_TIME_S ? "live late" : "live"} dateTime={at}>
      {clock(at)}
    </time>
  );
}

/** Marks a live time. A timetabled one, whose delay is null, gets nothing. */
export function LiveMark({ delayS }: { delayS: number | null }) {
  if (delayS === null) return null;
  const by = formatDuration(Math.abs(delayS));
  const late = delayS >= ON_TIME_S;
  return (
    <span class={late ? "live-mark late" : "live-mark"}>
      <Radio aria-hidden />
      {late ? t.travel.liveLate(by) : delayS <= -ON_TIME_S ? t.travel.liveEarly(by) : t.travel.liveOnTime}
    </span>
  );
}
