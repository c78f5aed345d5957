import { effect, untracked } from "@preact/signals";
import { meSnapshots } from "../../live/me";
import { addDays } from "../../time/zoned";
import { loadDays, revision, today } from "./agenda";
import { flush } from "./outbox";

/** As many as the server plans in one answer. */
const DAYS_AHEAD = 14;
/** Lets the days on screen be fetched first, and a run of edits end. */
const PAUSE_MS = 1_000;

/** Whatever page is open, sends waiting edits and keeps the coming days at hand for when the connection goes. */
export function keepUp(): void {
  effect(() => {
    if (meSnapshots.value > 0) untracked(() => void flush());
  });
  effect(() => {
    const [first] = [today.value, revision.value];
    if (meSnapshots.value === 0) return;
    // After a failure, the next reconnect or change tries again.
    const load = () => loadDays(first, addDays(first, DAYS_AHEAD - 1)).catch(console.warn);
    const timer = setTimeout(load, PAUSE_MS);
    return () => clearTimeout(timer);
  });
}
