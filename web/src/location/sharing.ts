import { computed, effect, signal } from "@preact/signals";
import { isUnderWay } from "../journeys/stage";
import { connectionStatus } from "../live/connection";
import { overview } from "../live/me";
import { session, storedFor } from "../session/session";
import { now } from "../time/clock";
import { deliverFixes, sendFix } from "./outbox";
import { Tracker } from "./tracker";

/** A party or a journey ends by itself this long after its arrival time. */
const LINGERS_MS = 3 * 3_600_000;

interface SharedWith {
  id: string;
  name: string;
  arrive_by: string;
}

export const tracker = new Tracker(sendFix);

/** "Record my trips", which is a choice for this browser only. */
export const recording = signal(false);

/** A driver is on duty, and this browser is in the bus. */
export const drivingBus = signal(false);

/** The parties that see my position. After an offline start, those that did when we last knew. */
export const sharedWith = computed((): SharedWith[] => {
  if (overview.value) {
    const sharing = overview.value.parties.filter((party) => party.status === "active" && !party.paused);
    return sharing.map(({ id, name, arrive_by }) => ({ id, name, arrive_by }));
  }
  return (lastKnown<SharedWith[]>("parties") ?? []).filter((party) => mayBeOn(party.arrive_by));
});

/** The planned arrival of the journey that my position moves along, if there is one. */
export const travellingUntil = computed((): string | null => {
  if (overview.value)
    return isUnderWay(overview.value.journey) ? overview.value.journey.itinerary.arrive_at : null;
  const arrival = lastKnown<string>("journey");
  return arrival && mayBeOn(arrival) ? arrival : null;
});

function lastKnown<T>(key: "parties" | "journey"): T | null {
  const cutOff = ["offline", "reconnecting"].includes(connectionStatus.value);
  return session.value && cutOff ? storedFor<T>(session.value, key).read() : null;
}

function mayBeOn(arrival: string): boolean {
  return now.value < Date.parse(arrival) + LINGERS_MS;
}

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
    if (!session.value || !overview.value) return;
    storedFor(session.value, "parties").write(sharedWith.value);
    storedFor(session.value, "journey").write(travellingUntil.value);
  });

  // A party shows only fixes dated after joining or resuming, so each change here takes a fresh one.
  const audience = computed(() =>
    [
      ...sharedWith.value.map(({ id }) => id),
      travellingUntil.value,
      recording.value || "",
      drivingBus.value || "",
    ].join(""),
  );
  audience.subscribe((anyone) => (anyone ? tracker.restart() : tracker.stop()));

  const resume = () => audience.value && tracker.restart();
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && tracker.status.value !== "denied") resume();
  });
  navigator.permissions
    ?.query({ name: "geolocation" })
    .then((permission) => permission.addEventListener("change", resume), console.warn);
}
