import { computed, signal } from "@preact/signals";
import type { Notice, Overview, Stats } from "../api/types";
import { browserTimeZone } from "../time/zoned";
import { showToast } from "../ui/Toast";
import type { Update } from "./frames";
import { reduceOverview } from "./overview";
import type { LiveSocket } from "./socket";

/** Null until the first snapshot. Screens do not change it: their writes come back as updates. */
export const overview = signal<Overview | null>(null);
export const todayStats = signal<Stats | null>(null);

/** The account's zone as last seen, for an app that was opened offline. */
export const keptTimeZone = signal<string | null>(null);

export const timeZone = computed(
  () => overview.value?.account.time_zone ?? keptTimeZone.value ?? browserTimeZone(),
);

/** Counts snapshots, of which each reconnect brings one. Zero while signed out. */
export const meSnapshots = signal(0);

const hearers = new Set<(update: Update) => void>();

/** Hears one kind of update, until the returned function is called. */
export function onMeUpdate<Data>(kind: string, hear: (data: Data) => void): () => void {
  const hearer = (update: Update) => update.kind === kind && hear(update.data as Data);
  hearers.add(hearer);
  return () => void hearers.delete(hearer);
}

export function followMe(socket: LiveSocket): () => void {
  const unsubscribe = socket.subscribe("me", {
    snapshot(data) {
      overview.value = data as Overview;
      meSnapshots.value++;
    },
    update(update) {
      if (update.kind === "notice") showToast((update.data as Notice).title);
      if (update.kind === "stats") todayStats.value = update.data as Stats;
      else if (overview.value) overview.value = reduceOverview(overview.value, update);
      for (const hearer of hearers) hearer(update);
    },
    closed() {
      overview.value = null;
    },
  });
  return () => {
    unsubscribe();
    overview.value = null;
    todayStats.value = null;
    meSnapshots.value = 0;
  };
}
