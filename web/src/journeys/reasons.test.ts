import { expect, test } from "vitest";
import { explain } from "./reasons";

const TIMETABLES = [
  { name: "eptc-bus", time_zone: "America/Sao_Paulo", first_day: "2019-04-15", last_day: "2019-07-15" },
];

test("an expired timetable is named, with its dates", () => {
  expect(explain({ code: "feed_expired", detail: "" }, TIMETABLES)).toMatch(
    /has expired.*“eptc-bus” runs from .*15.*2019 to .*15.*2019\.$/,
  );
});

test("other reasons leave the timetables out, and an unknown one keeps the server's words", () => {
  expect(explain({ code: "too_far_to_walk", detail: "" }, TIMETABLES)).toBe(
    "The walk is longer than the limit.",
  );
  expect(explain({ code: "flooded", detail: "the town is flooded" }, TIMETABLES)).toBe("the town is flooded");
});
