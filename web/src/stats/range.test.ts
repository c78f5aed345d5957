import { expect, test } from "vitest";
import { toLocal } from "../time/zoned";
import { datesOf, lastDays, periodOf } from "./range";

test.each([
  ["UTC", "2026-01-15", "2026-01-15T00:00", "2026-01-16T00:00"],
  ["Asia/Kathmandu", "2026-01-15", "2026-01-14T18:15", "2026-01-15T18:15"],
  ["Europe/Rome", "2026-03-29", "2026-03-28T23:00", "2026-03-29T22:00"],
  ["Europe/Rome", "2026-10-25", "2026-10-24T22:00", "2026-10-25T23:00"],
  // The clocks skip midnight itself.
  ["America/Santiago", "2024-09-08", "2024-09-08T04:00", "2024-09-09T03:00"],
])("in %s, %s runs from %s to %s UTC", (zone, date, from, to) => {
  expect(periodOf(lastDays(1, date), zone)).toEqual({ from: `${from}:00.000Z`, to: `${to}:00.000Z` });
});

test("today depends on the account's zone", () => {
  const instant = Date.parse("2026-01-01T02:30:00Z");
  expect(toLocal(instant, "America/Los_Angeles")).toEqual({ date: "2025-12-31", hour: 18, minute: 30 });
  expect(toLocal(instant, "Asia/Shanghai")).toEqual({ date: "2026-01-01", hour: 10, minute: 30 });
});

test("the last days end with today", () => {
  expect(datesOf(lastDays(3, "2028-03-01"))).toEqual(["2028-02-28", "2028-02-29", "2028-03-01"]);
});
