import { signal } from "@preact/signals";
import type { Fix } from "../api/types";
import { serverNow } from "../time/clock";

const SHORTEST_GAP_MS = 2_000;
const STILL_GAP_MS = 30_000;
const FRESH: PositionOptions = { enableHighAccuracy: true, maximumAge: 0 };

export type LocationFault = "denied" | "insecure" | "unavailable";

/** What keeps this browser from locating at all, if anything. */
export function browserFault(): LocationFault | null {
  if (!isSecureContext) return "insecure";
  return "geolocation" in navigator ? null : "unavailable";
}

export function faultOf(error: GeolocationPositionError): LocationFault {
  return error.code === error.PERMISSION_DENIED ? "denied" : "unavailable";
}

/** Turns the browser's positions into fixes: at most one every two seconds, and one every thirty at rest. */
export class Tracker {
  readonly status = signal<"off" | "locating" | "tracking" | LocationFault>("off");
  readonly #onFix: (fix: Fix) => void;
  #watch: number | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #sentAt = Number.NEGATIVE_INFINITY;

  constructor(onFix: (fix: Fix) => void) {
    this.#onFix = onFix;
  }

  /** A new watch always begins with a fresh position, so this also serves to take a fix now. */
  restart(): void {
    const fault = browserFault();
    if (fault || this.status.peek() !== "tracking") this.status.value = fault ?? "locating";
    if (fault) return;
    this.#clear();
    this.#sentAt = Number.NEGATIVE_INFINITY;
    this.#watch = navigator.geolocation.watchPosition(
      ({ coords }) => this.#take(coords),
      (error) => this.#fail(faultOf(error)),
      FRESH,
    );
  }

  stop(): void {
    this.#clear();
    this.status.value = "off";
  }

  #take(coords: GeolocationCoordinates): void {
    this.status.value = "tracking";
    const fix = toFix(coords);
    const waitMs = this.#sentAt + SHORTEST_GAP_MS - performance.now();
    if (waitMs > 0) this.#after(waitMs, () => this.#emit(fix));
    else this.#emit(fix);
  }

  #emit(fix: Fix): void {
    this.#sentAt = performance.now();
    this.#after(STILL_GAP_MS, () => this.restart());
    this.#onFix(fix);
  }

  #fail(fault: LocationFault): void {
    this.status.value = fault;
    // Asking again after a refusal would only nag.
    if (fault === "denied") this.#clear();
    else this.#after(STILL_GAP_MS, () => this.restart());
  }

  #after(delayMs: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, delayMs);
  }

  #clear(): void {
    clearTimeout(this.#timer);
    if (this.#watch !== null) navigator.geolocation.clearWatch(this.#watch);
    this.#watch = null;
  }
}

/** Cached positions are ruled out, so the fix is from now, by the server's clock rather than the phone's. */
function toFix(coords: GeolocationCoordinates): Fix {
  const known = (value: number | null) => (value !== null && value >= 0 ? value : undefined);
  return {
    lat: coords.latitude,
    lon: coords.longitude,
    at: new Date(serverNow()).toISOString(),
    accuracy_m: known(coords.accuracy),
    altitude_m: coords.altitude ?? undefined,
    speed_mps: known(coords.speed),
    heading_deg: known(coords.heading),
  };
}
