import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { clock } from "../itinerary/times";
import { now } from "../time/clock";

const DUE_WITHIN_S = 45;
const COUNTED_DOWN_S = 3_600;

/** "Due", "4 min", or the time of day when it is far off. */
export function formatEta(eta: string): string {
  const seconds = (Date.parse(eta) - now.value) / 1000;
  if (seconds < DUE_WITHIN_S) return t.bus.due;
  return seconds < COUNTED_DOWN_S ? formatDuration(seconds) : clock(eta);
}

/** Seconds matter between buses, up to a point. */
export function formatGap(seconds: number): string {
  return seconds < 100 ? t.units.seconds(Math.round(seconds)) : formatDuration(seconds);
}
