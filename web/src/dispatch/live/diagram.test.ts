import { expect, test } from "vitest";
import type { BusOnLine, RouteDirection } from "../../bus/types";
import { unevenStretches } from "./diagram";

function direction(is_loop: boolean, ...buses: [number, BusOnLine["spacing"]][]) {
  const placed = buses.map(([along_m, spacing]) => ({ along_m, spacing }));
  return { is_loop, length_m: 3_000, buses: placed } as RouteDirection;
}

test("a stretch reaches from a badly spaced bus to the one ahead", () => {
  expect(unevenStretches(direction(false, [2_500, "normal"], [2_400, "bunched"], [300, "gap"]))).toEqual([
    { spacing: "bunched", fromM: 2_400, toM: 2_500 },
    { spacing: "gap", fromM: 300, toM: 2_400 },
  ]);
});

test("only on a loop does the leader have a bus ahead, round the end", () => {
  expect(unevenStretches(direction(false, [2_000, "gap"], [900, "normal"]))).toEqual([]);
  expect(unevenStretches(direction(true, [2_000, "gap"], [900, "normal"]))).toEqual([
    { spacing: "gap", fromM: 2_000, toM: 3_000 },
    { spacing: "gap", fromM: 0, toM: 900 },
  ]);
});
