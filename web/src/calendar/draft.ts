import { dateOf, later } from "./dates";
import type { Occurrence } from "./types";

export const DRAFT_FIELDS = [
  "title",
  "start",
  "end",
  "all_day",
  "location",
  "notes",
  "purpose",
  "passengers",
  "baggage",
  "tag",
  "ends_day",
  "rule",
  "travel",
  "lodging",
] as const;

export type DraftField = (typeof DRAFT_FIELDS)[number];

/** What can be edited of an appointment. */
export type Draft = Pick<Occurrence, DraftField>;

const TIME_FIELDS: DraftField[] = ["start", "end", "all_day"];

export function blankDraft(start: string, end: string): Draft {
  return {
    title: "",
    start,
    end,
    all_day: false,
    location: null,
    notes: null,
    purpose: "personal",
    passengers: 0,
    baggage: false,
    tag: null,
    ends_day: false,
    rule: null,
    travel: null,
    lodging: false,
  };
}

export function pick(draft: Draft, fields: readonly DraftField[]): Partial<Draft> {
  return Object.fromEntries(fields.map((field) => [field, draft[field]]));
}

export function draftOf(occurrence: Draft): Draft {
  return pick(occurrence, DRAFT_FIELDS) as Draft;
}

/** The start and the end count as one, since half of each of two times is nobody's wish. */
export function changedFields(before: Draft, after: Draft): DraftField[] {
  const text = (draft: Draft, field: DraftField) =>
    field === "start" || field === "end" ? later(draft[field], 0) : JSON.stringify(draft[field]);
  const differs = (field: DraftField) => text(before, field) !== text(after, field);
  const moved = TIME_FIELDS.some(differs);
  return DRAFT_FIELDS.filter((field) => (TIME_FIELDS.includes(field) ? moved : differs(field)));
}

/** Their version, with only what I changed laid over it. */
export function rebased(was: Draft, mine: Draft, theirs: Draft): Draft {
  return { ...draftOf(theirs), ...pick(mine, changedFields(was, mine)) };
}

export function bodyOf({ all_day, ...draft }: Draft, zone: string) {
  return all_day ? { ...draft, start: dateOf(draft.start, zone), end: dateOf(draft.end, zone) } : draft;
}

export function repeats({ id, appointment_id }: Occurrence): boolean {
  return id !== appointment_id;
}
