import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { setServerTime } from "../time/clock";
import { Tracker } from "./tracker";

const geolocation = { watchPosition: vi.fn(), clearWatch: vi.fn() };

function startTracker() {
  const onFix = vi.fn();
  const tracker = new Tracker(onFix);
  tracker.restart();
  return { tracker, fixes: () => onFix.mock.calls.map(([fix]) => fix) };
}

function moveTo(latitude: number) {
  const coords = { latitude, longitude: 13, accuracy: 5, altitude: null, speed: null, heading: Number.NaN };
  geolocation.watchPosition.mock.lastCall?.[0]({ coords });
}

beforeEach(() => {
  vi.useFakeTimers();
  vi.resetAllMocks();
  vi.stubGlobal("isSecureContext", true);
  vi.stubGlobal("navigator", { geolocation });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a fix is dated by the server's clock and leaves out what is unknown", () => {
  setServerTime(Date.parse("2020-02-02T10:00:00Z"), Date.now());
  const { fixes } = startTracker();
  moveTo(52);
  expect(fixes()).toEqual([{ lat: 52, lon: 13, at: "2020-02-02T10:00:00.000Z", accuracy_m: 5 }]);
});

test("of a burst of positions, the first and last are sent", () => {
  const { fixes } = startTracker();
  for (const lat of [51, 52, 53]) moveTo(lat);
  vi.advanceTimersByTime(2000);
  expect(fixes().map(({ lat }) => lat)).toEqual([51, 53]);
});

test("at rest the browser is asked again", () => {
  startTracker();
  moveTo(52);
  vi.advanceTimersByTime(30_000);
  expect(geolocation.watchPosition).toHaveBeenCalledTimes(2);
});

test("a position held back is not sent after stopping", () => {
  const { tracker, fixes } = startTracker();
  for (const lat of [51, 52]) moveTo(lat);
  tracker.stop();
  vi.advanceTimersByTime(60_000);
  expect(fixes()).toHaveLength(1);
});

test("an insecure page does not ask", () => {
  vi.stubGlobal("isSecureContext", false);
  expect(startTracker().tracker.status.value).toBe("insecure");
  expect(geolocation.watchPosition).not.toHaveBeenCalled();
});
