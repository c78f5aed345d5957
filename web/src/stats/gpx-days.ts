import { toLocal } from "../time/zoned";
import type { DayRange } from "./range";

/** The days that a GPX file covers, so that an old track can be found after importing it. */
export function daysIn(gpx: string, timeZone: string): DayRange | null {
  const stamps = new DOMParser().parseFromString(gpx, "application/xml").querySelectorAll("trkpt > time");
  const times = Array.from(stamps, (stamp) => Date.parse(stamp.textContent?.trim() ?? ""))
    // A receiver without a fix writes the Unix epoch.
    .filter((time) => time > 0)
    .sort((a, b) => a - b);
  const [first, last] = [times[0], times.at(-1)];
  return first && last ? { first: toLocal(first, timeZone).date, last: toLocal(last, timeZone).date } : null;
}
