import { expect, test } from "vitest";
import { readRule, writeRule } from "./rule";

const ROME = "Europe/Rome";
const LAST_FRIDAY = "2026-03-27";

test.each([
  "FREQ=DAILY;COUNT=5",
  "FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR",
  "FREQ=MONTHLY;BYDAY=4FR",
  "FREQ=MONTHLY;BYDAY=-1FR",
  "FREQ=YEARLY;UNTIL=20300701T215959Z",
])("%s is written as it was read", (rule) => {
  const repeat = readRule(rule, LAST_FRIDAY, ROME);
  expect(repeat && writeRule(repeat, LAST_FRIDAY, false, ROME)).toBe(rule);
});

test.each([
  "FREQ=HOURLY",
  "FREQ=MONTHLY;BYDAY=2TU",
  "FREQ=MONTHLY;BYDAY=MO,TU;BYSETPOS=1",
  "FREQ=DAILY;BYDAY=MO",
])("%s is more than the form can show", (rule) => expect(readRule(rule, LAST_FRIDAY, ROME)).toBeNull());

test("the last day is the local one", () => {
  expect(readRule("FREQ=DAILY;UNTIL=20260401T223000Z", LAST_FRIDAY, ROME)?.until).toBe("2026-04-02");
});
