import { expect, test } from "vitest";
import { cluster } from "./cluster";

test("a marker joins the one that it would cover, and a row of them does not become one chain", () => {
  const places = { a: [0, 0], b: [40, 10], c: [80, 0], d: [0, 30], e: [0, 0] } as const;
  const names = Object.keys(places) as (keyof typeof places)[];
  const groups = cluster(names, (name) => ({ x: places[name][0], y: places[name][1] }));
  expect(groups).toEqual([["a", "b", "e"], ["c"], ["d"]]);
});
