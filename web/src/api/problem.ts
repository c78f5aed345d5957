import { lookUp, t } from "../i18n";

interface Refusal {
  code?: string;
  field?: string | null;
  detail?: string;
}

/** The server's `detail` says more than our general sentence for these: which limit, which line. */
const BROAD_CODES = ["invalid", "malformed", "too_large", "limit_reached", "forbidden"];

/** The server's `detail` is always English, so other languages use it only for a code they do not know. */
export function wordRefusal({ code, field, detail }: Refusal): string {
  const forField = code === "invalid" ? lookUp(t.refusals.fields, field) : undefined;
  const inEnglish = t.language === "en" && BROAD_CODES.includes(code ?? "") ? detail : undefined;
  return forField ?? inEnglish ?? lookUp(t.refusals.codes, code) ?? detail ?? t.errors.server;
}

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
    const refusal: Refusal = body ?? {};
    return new Problem(wordRefusal(refusal), {
      retryable: isRetryable(status),
      field: refusal.field ?? undefined,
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

/** For a field whose usual refusal would mislead here. */
export function rewording(field: string, sentence: string) {
  return (error: unknown): never => {
    throw error instanceof Problem && error.field === field ? new Problem(sentence, { field }) : error;
  };
}
