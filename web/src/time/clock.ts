import { signal } from "@preact/signals";
import { Stored } from "../session/stored";

const TICK_MS = 5_000;

// Kept so that fixes taken after an offline start are dated correctly too.
const storedOffset = new Stored<number>(() => localStorage, "clock-offset");
let offsetMs = storedOffset.read() ?? 0;

export function serverNow(): number {
  return Date.now() + offsetMs;
}

/** The server's time, for labels such as "2 min ago" that must age by themselves. */
export const now = signal(serverNow());

setInterval(() => {
  now.value = serverNow();
}, TICK_MS);

/**
 * Measures from when we asked, so our estimate errs ahead by up to one round trip. Erring behind would
 * date the first fix after joining a party before the joining, and the party would not show it.
 */
export function setServerTime(serverTime: number, askedAt: number): void {
  offsetMs = serverTime - askedAt;
  storedOffset.write(offsetMs);
  now.value = serverNow();
}
