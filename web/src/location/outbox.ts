import { computed, effect, signal } from "@preact/signals";
import { answer, client } from "../api/client";
import { newIdempotencyKey } from "../api/transport";
import type { Fix } from "../api/types";
import { socket } from "../live/connection";
import { session, storedFor } from "../session/session";
import { FixQueue } from "./fix-queue";
import { FixSender } from "./fix-sender";

const outbox = signal<{ queue: FixQueue; sender: FixSender } | null>(null);

export const queuedFixes = computed(() => outbox.value?.queue.size.value ?? 0);

export function sendFix(fix: Fix): void {
  outbox.peek()?.sender.send(fix);
}

export function discardQueuedFixes(): void {
  outbox.peek()?.queue.clear();
}

/** Gives each sign-in its own queue, and empties it whenever the connection returns. */
export function deliverFixes(): void {
  effect(() => {
    const live = socket.value;
    if (!session.value || !live) return;
    const queue = new FixQueue(storedFor(session.value, "fixes"));
    const sender = new FixSender(queue, {
      sendLive: (fix) => live.request({ type: "location", ...fix }),
      sendBatch: (body) =>
        answer(
          client.POST("/api/v1/me/locations", { body, headers: { "Idempotency-Key": newIdempotencyKey() } }),
        ),
    });
    outbox.value = { queue, sender };
    const unsubscribe = live.status.subscribe((status) => status === "live" && sender.flush());
    return () => {
      unsubscribe();
      sender.stop();
      outbox.value = null;
    };
  });
}
