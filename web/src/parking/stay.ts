import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { parseInstant } from "../journeys/search-link";
import type { QueryChange } from "../nearby/use-centre";
import { serverNow } from "../time/clock";

const USUAL_MINUTES = 60;
const DAY_MINUTES = 1_440;
export const MAX_STAY_MINUTES = 31 * DAY_MINUTES;

export interface Stay {
  /** Without it, now. */
  from?: string;
  minutes: number;
}

export function readStay(query: QueryChange): Stay {
  const minutes = Number(query.minutes);
  const isPossible = Number.isInteger(minutes) && minutes > 0 && minutes <= MAX_STAY_MINUTES;
  return { from: parseInstant(query.from ?? ""), minutes: isPossible ? minutes : USUAL_MINUTES };
}

export function stayQuery({ from, minutes }: Stay): QueryChange {
  return { from, minutes: minutes === USUAL_MINUTES ? undefined : String(minutes) };
}

/** Both ends are given, so that the time a request takes cannot start another unit of the rate. */
export function periodOf({ from, minutes }: Stay): { from: string; to: string } {
  const start = from ? Date.parse(from) : serverNow();
  return { from: new Date(start).toISOString(), to: new Date(start + minutes * 60_000).toISOString() };
}

export function lengthOf({ minutes }: Stay): string {
  const [days, rest] = [Math.floor(minutes / DAY_MINUTES), minutes % DAY_MINUTES];
  return [days > 0 && t.units.days(days), rest > 0 && formatDuration(rest * 60)].filter(Boolean).join(" ");
}
