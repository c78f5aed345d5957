import { expect, test } from "vitest";
import { blankDraft } from "../draft";
import { applied, changing, creating, insisting, queueAfter, queuedWith } from "./edit";

const at = (day: number, hour: number) => new Date(Date.UTC(2026, 5, day, hour)).toISOString();
const created = creating({ ...blankDraft(at(1, 9), at(1, 10)), title: "Choir" });
const choir = { ...created.was, version: 3 };
const on = (day: number) => ({ ...choir, id: `${choir.id}_${day}`, start: at(day, 9), end: at(day, 10) });

test("a new appointment's id is a UUID", () => {
  expect(choir.id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
});

test("edits of an appointment that was never sent fold into its creation", () => {
  const renamed = queuedWith([created], changing(created.was, { ...choir, title: "Band" }, "series"));
  expect(renamed).toMatchObject([{ isNew: true, draft: { title: "Band" } }]);
  expect(queuedWith(renamed, changing(created.was, null, "series"))).toEqual([]);
});

test("an edit that may have arrived is left alone, and the next builds on its version", () => {
  const sent = { ...created, inDoubt: true };
  const queue = queuedWith([sent], changing(created.was, null, "series"));
  expect(queue[0]).toBe(sent);
  expect(queueAfter(queue, sent, 1)).toMatchObject([{ draft: null, was: { version: 1 } }]);
});

test("insisting after a conflict keeps what only the other side changed", () => {
  const mine = changing(choir, { ...choir, end: at(1, 11) }, "series");
  const theirs = { ...choir, version: 4, title: "Band", start: at(2, 9), end: at(2, 10) };
  const again = insisting(mine, { kind: "conflict", theirs });
  expect(again).toMatchObject({
    was: { version: 4 },
    draft: { title: "Band", start: at(1, 9), end: at(1, 11) },
  });
  expect(again.key).not.toBe(mine.key);
});

test.each([
  ["one", [at(1, 9), at(2, 11), at(3, 9)]],
  ["later", [at(1, 9), at(2, 11), at(3, 11)]],
  ["series", [at(1, 11), at(2, 11), at(3, 11)]],
] as const)("a waiting move with the scope %s shows where it will land", (scope, starts) => {
  const edit = changing(on(2), { ...choir, start: at(2, 11), end: at(2, 12) }, scope);
  expect(
    applied([1, 2, 3].map(on), edit, {})
      .map(({ start }) => start)
      .sort(),
  ).toEqual(starts);
});
