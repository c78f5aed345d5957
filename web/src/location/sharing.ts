import { computed, effect, signal } from "@preact/signals";
import { connectionStatus } from "../live/connection";
import { overview } from "../live/me";
import { session, storedFor } from "../session/session";
import { now } from "../time/clock";
import { deliverFixes, sendFix } from "./outbox";
import { Tracker } from "./tracker";

/** A party ends by itself this long after its arrival time. */
const PARTY_LINGERS_MS = 3 * 3_600_000;

interface SharedWith {
  id: string;
  name: string;
  arrive_by: string;
}

export const tracker = new Tracker(sendFix);

/** "Record my trips", which is a choice for this browser only. */
export const recording = signal(false);

/** The parties that see my position. After an offline start, those that did when we last knew. */
export const sharedWith = computed((): SharedWith[] => {
  if (overview.value) {
    const sharing = overview.value.parties.filter((party) => party.status === "active" && !party.paused);
    return sharing.map(({ id, name, arrive_by }) => ({ id, name, arrive_by }));
  }
  if (!session.value || !["offline", "reconnecting"].includes(connectionStatus.value)) return [];
  const lastKnown = storedFor<SharedWith[]>(session.value, "parties").read() ?? [];
  return lastKnown.filter((party) => now.value < Date.parse(party.arrive_by) + PARTY_LINGERS_MS);
});

export function setRecording(on: boolean): void {
  if (session.value) storedFor(session.value, "recording").write(on || null);
  recording.value = on;
}

export function shareWhileWanted(): void {
  deliverFixes();

  const readRecording = () => {
    recording.value = session.value !== null && storedFor(session.value, "recording").read() === true;
  };
  effect(readRecording);
  addEventListener("storage", readRecording);

  effect(() => {
    if (session.value && overview.value) storedFor(session.value, "parties").write(sharedWith.value);
  });

  // A party shows only fixes dated after joining or resuming, so each change here takes a fresh one.
  const audience = computed(() => [...sharedWith.value.map(({ id }) => id), recording.value || ""].join(""));
  audience.subscribe((anyone) => (anyone ? tracker.restart() : tracker.stop()));

  const resume = () => audience.value && tracker.restart();
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && tracker.status.value !== "denied") resume();
  });
  navigator.permissions
    ?.query({ name: "geolocation" })
    .then((permission) => permission.addEventListener("change", resume), console.warn);
}
