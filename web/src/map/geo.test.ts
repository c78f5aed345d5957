import { expect, test } from "vitest";
import { distanceM, lonNear, parsePoint } from "./geo";

test.each(["52.5, -13.4", " 52.5 -13.4 ", "(52.5°; −13.4°)"])("%j is a point", (text) => {
  expect(parsePoint(text)).toEqual({ lat: 52.5, lon: -13.4 });
});

test.each(["", "52.5", "91, 0", "0, 181", "52,5 13,4", "Berlin"])("%j is not a point", (text) => {
  expect(parsePoint(text)).toBeNull();
});

test("the date line is crossed the short way", () => {
  expect(distanceM({ lat: 0, lon: 179.5 }, { lat: 0, lon: -179.5 })).toBeCloseTo(111_195, 0);
  expect(lonNear(-179.5, 179.5)).toBe(180.5);
});
