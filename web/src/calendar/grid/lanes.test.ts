import { expect, test } from "vitest";
import { inLanes } from "./lanes";

test("only what overlaps shares the width, and a freed lane is used again", () => {
  const extents = [
    [9, 12],
    [9, 10],
    [10, 11],
    [12, 13],
  ].map(([from = 0, to = 0]) => ({ from, to }));
  expect(inLanes(extents).map(({ lane, lanes }) => `${lane}/${lanes}`)).toEqual(["0/2", "1/2", "1/2", "0/1"]);
});
