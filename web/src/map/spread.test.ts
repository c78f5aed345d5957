import { expect, test } from "vitest";
import { overlap, shifted, spread } from "./spread";

const boxAt = (left: number, top: number) => ({ left, top, right: left + 44, bottom: top + 56 });

test("markers that are apart stay where they are", () => {
  expect(spread([boxAt(0, 0), boxAt(44, 0), boxAt(0, 200)]).flat()).toEqual([0, 0, 0, 0, 0, 0]);
});

test("eight markers on one spot all come clear, and the first does not move", () => {
  const shifts = spread(Array(8).fill(boxAt(0, 0)));
  const placed = shifts.map((shift) => shifted(boxAt(0, 0), shift));
  expect(shifts[0]).toEqual([0, 0]);
  expect(placed.filter((box) => placed.some((other) => other !== box && overlap(box, other)))).toEqual([]);
});
