import { expect, test } from "vitest";
import type { CarPark, CarParkCount } from "../api/types";
import { idsWithRoom, levelOf, withCounts } from "./lots";

test.each([
  [null, 200, "unknown"],
  [0, null, "full"],
  [5, null, "few"],
  [6, 40, "free"],
  [20, 400, "few"],
  [21, 400, "free"],
  [4, 4, "free"],
])("%s free of %s is %s", (available, capacity, level) => {
  expect(levelOf({ available, capacity })).toBe(level);
});

function count(cars: number | null, updated_at: string): CarParkCount {
  const lots: CarParkCount["lots"] = [
    { vehicle: "car", available: cars, capacity: 90 },
    { vehicle: "motorcycle", available: 2, capacity: 9 },
  ];
  return { id: "site:a", lots, stale: false, updated_at };
}

const loaded = { ...count(30, "2026-06-10T08:00:00.5Z"), available: 30, capacity: 90 } as CarPark;

test("a pushed count replaces the loaded one for the vehicle asked about", () => {
  const pushed = [count(0, "2026-06-10T08:00:30Z")];
  expect(withCounts(loaded, pushed, "car")).toMatchObject({ available: 0, capacity: 90 });
  expect(withCounts(loaded, pushed, "motorcycle")).toMatchObject({ available: 2, capacity: 9 });
  expect(withCounts(loaded, pushed, "heavy")).toMatchObject({ available: null, capacity: null });
});

test("a count from before the connection was lost does not replace a newer one", () => {
  expect(withCounts(loaded, [count(0, "2026-06-10T08:00:00Z")], "car").available).toBe(30);
});

test("an unknown count is not room", () => {
  const at = "2026-06-10T08:00:00Z";
  expect(idsWithRoom([count(null, at), { ...count(3, at), id: "site:b" }], "car", 3)).toEqual(["site:b"]);
});
