import { computed, effect, signal } from "@preact/signals";
import { answer, client } from "../api/client";
import { Problem } from "../api/problem";
import type { Driving, Shift } from "../bus/types";
import { meSnapshots, onMeUpdate, overview } from "../live/me";
import { drivingBus } from "../location/sharing";
import { session, storedFor } from "../session/session";

/** Dispatches and special events are not pushed. */
const REFRESH_MS = 30_000;

export const isDriver = computed(() => overview.value?.account.roles.includes("driver") ?? false);

/** Followed on every screen, so that the bus stays on the map while its driver reads directions. */
export const driving = signal<Driving | null>(null);
export const drivingProblem = signal<Problem | null>(null);

/** The shift for which this browser is the bus. A driver's other browsers must not move it. */
const shiftSharedHere = signal<string | null>(null);

let changes = 0;

export function showDriving(value: Driving | null): void {
  changes++;
  driving.value = value;
  drivingProblem.value = null;
}

export function refreshDriving(): void {
  if (!isDriver.peek()) return;
  const askedAt = ++changes;
  answer(client.GET("/api/v1/me/driving")).then(
    (loaded) => askedAt === changes && showDriving(loaded),
    (error) => {
      if (askedAt === changes) drivingProblem.value = Problem.from(error);
    },
  );
}

export function shareShiftHere(id: string): void {
  if (session.value) storedFor(session.value, "shift").write(id);
  shiftSharedHere.value = id;
}

/** The one being driven, or else the next. */
export function presentShift({ shifts, on_duty }: Driving, now: number): Shift | undefined {
  const isAhead = ({ finished_at, end }: Shift) => !finished_at && Date.parse(end) > now;
  return shifts.find(({ id }) => id === on_duty) ?? shifts.find(isAhead);
}

export function followDriving(): void {
  session.subscribe((signedIn) => {
    showDriving(null);
    shiftSharedHere.value = signedIn && storedFor<string>(signedIn, "shift").read();
  });
  isDriver.subscribe((is) => (is ? refreshDriving() : showDriving(null)));
  meSnapshots.subscribe(refreshDriving);
  for (const kind of ["driving", "notice"]) onMeUpdate(kind, refreshDriving);
  setInterval(() => document.hidden || refreshDriving(), REFRESH_MS);

  effect(() => {
    const onDuty = driving.value?.on_duty;
    drivingBus.value = Boolean(onDuty) && onDuty === shiftSharedHere.value;
  });
  effect(() => (drivingBus.value ? keepScreenOn() : undefined));
}

/** A browser gives no positions once its screen is off, and drops the lock whenever the page is hidden. */
function keepScreenOn(): () => void {
  let lock: Promise<WakeLockSentinel> | undefined;
  const take = () => {
    if (document.hidden) return;
    lock = navigator.wakeLock?.request("screen");
    lock?.catch(console.warn);
  };
  take();
  document.addEventListener("visibilitychange", take);
  return () => {
    document.removeEventListener("visibilitychange", take);
    lock?.then((held) => held.release(), console.warn);
  };
}
