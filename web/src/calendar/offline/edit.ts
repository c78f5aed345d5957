import { newIdempotencyKey } from "../../api/transport";
import { byStart, later, lengthMs } from "../dates";
import { changedFields, type Draft, pick, rebased } from "../draft";
import type { Entry, Occurrence, Scope, Warning } from "../types";

/** Why the server did not take an edit. */
export type Obstacle =
  | { kind: "warnings"; warnings: Warning[] }
  | { kind: "conflict"; theirs: Occurrence }
  | { kind: "gone" }
  | { kind: "refused"; message: string };

export interface Edit {
  /** Its Idempotency-Key. */
  key: string;
  /** As the person saw it. Version 0 is one that the server does not have yet. */
  was: Occurrence;
  /** Null deletes. */
  draft: Draft | null;
  scope: Scope;
  isNew?: boolean;
  confirm?: boolean;
  /** It was sent, and may have arrived. */
  inDoubt?: boolean;
  /** It waits for the person to decide. */
  obstacle?: Obstacle;
}

function newUuid(): string {
  return newIdempotencyKey().replace(/^(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}

export function changing(was: Occurrence, draft: Draft | null, scope: Scope): Edit {
  return { key: newIdempotencyKey(), was, draft, scope };
}

export function creating(draft: Draft): Edit {
  const id = newUuid();
  const alone = { guests: [], invitation: null, party_id: null, subscription_id: null };
  return {
    ...changing({ ...draft, ...alone, id, appointment_id: id, version: 0 }, draft, "series"),
    isNew: true,
  };
}

/** The edit to send when the person wants it in spite of the obstacle. */
export function insisting(edit: Edit, obstacle: Obstacle): Edit {
  const again = { ...edit, key: newIdempotencyKey(), obstacle: undefined, inDoubt: false };
  const { was, draft, scope } = edit;
  if (obstacle.kind === "warnings") return { ...again, confirm: true };
  if (obstacle.kind === "conflict")
    return changing(obstacle.theirs, draft && rebased(was, draft, obstacle.theirs), scope);
  if (obstacle.kind === "gone" && draft) return creating(scope === "one" ? { ...draft, rule: null } : draft);
  return again;
}

/** Folds an edit into the one before it where it can, so that a state in between raises no warnings. */
export function queuedWith(queue: Edit[], edit: Edit): Edit[] {
  const last = queue.findLast(({ was }) => was.appointment_id === edit.was.appointment_id);
  const folds = last?.draft && !last.inDoubt && last.was.id === edit.was.id && last.scope === edit.scope;
  if (!folds) return [...queue, edit];
  if (last.isNew && !edit.draft) return queue.filter((other) => other !== last);
  return queue.map((other) => (other === last ? { ...edit, was: last.was, isNew: last.isNew } : other));
}

/** Takes a saved edit out. Those made on top of it now build on the version that it gave. */
export function queueAfter(queue: Edit[], { key, was: saved }: Edit, version: number): Edit[] {
  const follows = ({ was }: Edit) =>
    was.appointment_id === saved.appointment_id && was.version === saved.version;
  return queue
    .filter((edit) => edit.key !== key)
    .map((edit) => (follows(edit) ? { ...edit, was: { ...edit.was, version } } : edit));
}

/** Only the server expands rules, so a new series shows as its first occurrence meanwhile. */
export function applied(entries: Entry[], { was, draft, scope }: Edit, marks: Partial<Entry>): Entry[] {
  const others = entries.filter(({ id }) => id !== was.id);
  const reaches = (entry: Entry) =>
    entry.appointment_id === was.appointment_id &&
    (scope === "series" || (scope === "later" && byStart(entry, was) > 0));
  if (!draft) return others.filter((entry) => !reaches(entry));

  const fields = changedFields(was, draft);
  function follow(entry: Entry, to: Draft): Entry {
    const start = later(entry.start, byStart(to, was));
    const times = fields.includes("start") && { start, end: later(start, lengthMs(to)) };
    return { ...entry, ...pick(to, fields), ...times, ...marks };
  }
  const rest = others.map((entry) => (reaches(entry) ? follow(entry, draft) : entry));
  return [...rest, { ...was, ...draft, ...marks }];
}
