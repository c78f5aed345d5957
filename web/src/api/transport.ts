import { backoffMs } from "../live/backoff";
import { isRetryable, Problem } from "./problem";

const ATTEMPTS = 3;
/** Someone is watching a spinner, so a longer wait is reported instead. */
const LONGEST_WAIT_MS = 5_000;
const ANSWER_WITHIN_MS = 120_000;

/** `crypto.randomUUID` is missing on plain-HTTP origins. */
export function newIdempotencyKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Sends requests so that a retried write happens once and a read sees earlier writes. */
export class Transport {
  #position = 0;
  /** The last write, while its outcome is unknown. Pressing the button again reuses its key. */
  #inDoubt: { content: string; key: string } | null = null;

  async send(request: Request): Promise<Response> {
    if (request.method === "GET") {
      if (this.#position > 0) request.headers.set("Waymeet-Min-Position", String(this.#position));
    } else if (!request.headers.has("Idempotency-Key")) {
      request.headers.set("Idempotency-Key", await this.#keyFor(request));
    }
    const response = await fetchWithRetries(request);
    const settled = !isRetryable(response.status);
    if (settled && this.#inDoubt?.key === request.headers.get("Idempotency-Key")) this.#inDoubt = null;
    this.#position = Math.max(this.#position, Number(response.headers.get("Waymeet-Position")) || 0);
    return response;
  }

  async #keyFor(request: Request): Promise<string> {
    const content = `${request.method} ${request.url} ${await request.clone().text()}`;
    if (this.#inDoubt?.content !== content) this.#inDoubt = { content, key: newIdempotencyKey() };
    return this.#inDoubt.key;
  }
}

async function fetchWithRetries(request: Request): Promise<Response> {
  for (let attempt = 1; ; attempt++) {
    const signal = AbortSignal.timeout(ANSWER_WITHIN_MS);
    const response = await fetch(request.clone(), { signal }).catch(() => null);
    if (response && !isRetryable(response.status)) return response;
    const waitMs = Number(response?.headers.get("Retry-After")) * 1000 || backoffMs(attempt - 1);
    if (attempt === ATTEMPTS || waitMs > LONGEST_WAIT_MS || signal.aborted) {
      if (response) return response;
      throw Problem.unreachable();
    }
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
}
