import { computed } from "@preact/signals";
import { Problem } from "../../api/problem";
import { backoffMs } from "../../live/backoff";
import { connectionStatus } from "../../live/connection";
import { session } from "../../session/session";
import { showToast } from "../../ui/Toast";
import { byStart } from "../dates";
import type { Entry } from "../types";
import { w } from "../words";
import { keepSaved, known } from "./agenda";
import { applied, type Edit, type Obstacle, queueAfter, queuedWith } from "./edit";
import { kept } from "./kept";
import { send } from "./send";

const MAX_EDITS = 200;

const store = kept<Edit[]>("agenda-edits", []);
// Another tab may add edits or send them. Both sending one does no harm, as it has a key.
addEventListener("storage", store.reread);

export const waitingEdits = store.state;
export const isOffline = computed(() => ["offline", "reconnecting"].includes(connectionStatus.value));

export const entries = computed(() =>
  waitingEdits.value
    .reduce<Entry[]>((all, edit) => applied(all, edit, { pending: true }), known.value.appointments)
    .toSorted(byStart),
);

function change(how: (queue: Edit[]) => Edit[]): void {
  store.reread();
  store.set(how(waitingEdits.peek()));
}

function mark({ key }: Edit, marks: Partial<Edit>): void {
  change((queue) => queue.map((edit) => (edit.key === key ? { ...edit, ...marks } : edit)));
}

export function enqueue(edit: Edit): void {
  if (waitingEdits.peek().length >= MAX_EDITS) throw new Problem(w.sync.full);
  change((queue) => queuedWith(queue, edit));
  if (isOffline.peek()) showToast(w.sync.queued);
  flush();
}

/** Puts another edit in the place of one that was refused, or with null gives it up. */
export function settle({ key }: Edit, instead: Edit | null): void {
  change((queue) => queue.flatMap((edit) => (edit.key === key ? (instead ?? []) : edit)));
  flush();
}

/** Saves an edit now if it can, and otherwise keeps it for later. */
export async function submit(edit: Edit): Promise<"saved" | "queued" | Obstacle> {
  const owner = session.peek();
  const mustWait = waitingEdits.peek().some(({ was }) => was.appointment_id === edit.was.appointment_id);
  if (isOffline.peek() || mustWait) {
    enqueue(edit);
    return "queued";
  }
  try {
    const outcome = await send(edit);
    if (typeof outcome !== "number") return outcome;
    if (owner === session.peek()) keepSaved(edit, outcome);
    return "saved";
  } catch (error) {
    if (!Problem.from(error).retryable || owner !== session.peek()) throw error;
    enqueue({ ...edit, inDoubt: true });
    return "queued";
  }
}

/** An edit that waits for a decision holds back only the later ones of its own appointment. */
function nextToSend(): Edit | undefined {
  const queue = waitingEdits.peek();
  const isFirst = (edit: Edit) =>
    queue.find(({ was }) => was.appointment_id === edit.was.appointment_id) === edit;
  return queue.find((edit) => !edit.obstacle && isFirst(edit));
}

async function deliver(edit: Edit): Promise<void> {
  const owner = session.peek();
  mark(edit, { inDoubt: true });
  const outcome = await send(edit).catch((error): Obstacle => {
    const problem = Problem.from(error);
    if (problem.retryable) throw problem;
    return { kind: "refused", message: problem.message };
  });
  if (owner !== session.peek()) return;
  if (typeof outcome === "number") {
    keepSaved(edit, outcome);
    change((queue) => queueAfter(queue, edit, outcome));
  } else {
    mark(edit, { obstacle: outcome, inDoubt: false });
    showToast(w.sync.needsYou(edit.draft?.title ?? edit.was.title));
  }
}

let sending = false;
let retry: ReturnType<typeof setTimeout> | undefined;

export async function flush(failures = 0): Promise<void> {
  if (sending) return;
  sending = true;
  clearTimeout(retry);
  try {
    for (let edit = nextToSend(); edit && !isOffline.peek(); edit = nextToSend()) await deliver(edit);
  } catch {
    retry = setTimeout(flush, backoffMs(failures), failures + 1);
  } finally {
    sending = false;
  }
}
