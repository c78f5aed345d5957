import type { Freshness } from "../api/types";
import { t } from "../i18n";
import { formatAge } from "../i18n/format";
import { now } from "../time/clock";
import { Notice } from "../ui/States";

type Read = Pick<Freshness, "stale" | "read_at">;

/** Nothing for what is fresh. */
export function staleness(freshness: Read | null | undefined): string | undefined {
  if (!freshness?.stale) return undefined;
  return freshness.read_at ? t.feeds.stale(formatAge(freshness.read_at, now.value)) : t.feeds.silent;
}

export function StaleNotice({ what, freshness }: { what: string; freshness: Read | null | undefined }) {
  const text = staleness(freshness);
  return text ? <Notice tone="warning">{t.feeds.about(what, text)}</Notice> : null;
}
