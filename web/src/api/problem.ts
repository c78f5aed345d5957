import { t } from "../i18n";

/** A failure with a sentence fit to show. */
export class Problem extends Error {
  /** Whether the same request may succeed later. */
  readonly retryable: boolean;
  readonly field: string | undefined;

  constructor(detail: string, { retryable = false, field }: { retryable?: boolean; field?: string } = {}) {
    super(detail);
    this.retryable = retryable;
    this.field = field;
  }

  /** The body is a problem document, unless a proxy answered in the server's place. */
  static fromResponse(status: number, body: unknown): Problem {
    const { detail, field } = (body ?? {}) as { detail?: string; field?: string | null };
    return new Problem(detail ?? t.errors.server, {
      retryable: isRetryable(status),
      field: field ?? undefined,
    });
  }

  static unreachable(): Problem {
    return new Problem(t.errors.unreachable, { retryable: true });
  }

  static from(error: unknown): Problem {
    if (error instanceof Problem) return error;
    console.error(error);
    return new Problem(t.errors.unexpected, { retryable: true });
  }
}

export function isRetryable(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}
