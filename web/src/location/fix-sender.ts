import { Problem } from "../api/problem";
import type { Fix } from "../api/types";
import { backoffMs } from "../live/backoff";
import type { FixQueue } from "./fix-queue";

const BATCH = 1_000;

export interface FixRoutes {
  sendLive(fix: Fix): Promise<unknown>;
  sendBatch(fixes: Fix[]): Promise<unknown>;
}

/** Delivers each fix at least once. The server drops repeats by their time. */
export class FixSender {
  readonly #queue: FixQueue;
  readonly #routes: FixRoutes;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;
  #flushing = false;
  #stopped = false;

  constructor(queue: FixQueue, routes: FixRoutes) {
    this.#queue = queue;
    this.#routes = routes;
  }

  async send(fix: Fix): Promise<void> {
    this.#queue.add(fix);
    await this.#deliver([fix], this.#routes.sendLive(fix));
  }

  async flush(): Promise<void> {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    if (this.#flushing) return;
    this.#flushing = true;
    while (!this.#stopped) {
      const batch = this.#queue.all().slice(0, BATCH);
      if (batch.length === 0 || !(await this.#deliver(batch, this.#routes.sendBatch(batch)))) break;
    }
    this.#flushing = false;
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#retry);
  }

  /** Whether the fixes have left the queue. What the server will never take leaves too, or it would block. */
  async #deliver(fixes: Fix[], sending: Promise<unknown>): Promise<boolean> {
    const settled = await sending.then(
      () => true,
      (error) => !Problem.from(error).retryable,
    );
    if (this.#stopped) return false;
    if (settled) {
      this.#failures = 0;
      this.#queue.remove(fixes);
    } else {
      this.#retry ??= setTimeout(() => this.flush(), backoffMs(this.#failures++));
    }
    return settled;
  }
}
