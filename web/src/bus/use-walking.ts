import { useEffect, useState } from "preact/hooks";
import type { Point } from "../api/types";
import { currentCoordinates } from "../location/current-position";
import { tracker } from "../location/sharing";

const EVERY_MS = 10_000;
const FRESH_MS = 2_000;
const WATCHED_MS = 60_000;

/**
 * Someone who has just walked up to the stop must not be placed where they were. While the position is
 * watched, the last one is current, and asking for a newer one would wait until they moved.
 */
export async function whereNow(): Promise<Point & { accuracy: number }> {
  const maximumAge = tracker.status.peek() === "tracking" ? WATCHED_MS : FRESH_MS;
  const { latitude, longitude, accuracy } = await currentCoordinates(maximumAge);
  return { lat: latitude, lon: longitude, accuracy };
}

/** Keeps up with someone who was at `start`. It is not sent anywhere. */
export function useWalking(start: Point | null | undefined): Point | null | undefined {
  const [latest, setLatest] = useState<Point>();
  useEffect(() => {
    setLatest(undefined);
    if (!start) return;
    const timer = setInterval(() => document.hidden || whereNow().then(setLatest, console.warn), EVERY_MS);
    return () => clearInterval(timer);
  }, [start]);
  return latest ?? start;
}
