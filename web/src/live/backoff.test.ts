import { expect, test } from "vitest";
import { backoffMs } from "./backoff";

test("the longest wait doubles up to half a minute", () => {
  const waits = [0, 1, 2, 3, 4, 5, 6, 5000].map((failures) => backoffMs(failures, () => 1));
  expect(waits).toEqual([1000, 2000, 4000, 8000, 16_000, 30_000, 30_000, 30_000]);
});

test("jitter takes off up to half", () => {
  expect([0, 0.5].map((random) => backoffMs(3, () => random))).toEqual([4000, 6000]);
});
