import { useEffect, useRef, useState } from "preact/hooks";
import { type Loaded, useLoaded } from "./use-loaded";

type Refreshable<T> = Loaded<T> & { refresh(): void };

/** Like `useLoaded`, and again on demand. A failed refresh leaves the last data. */
export function useReloaded<T>(key: string, load: () => Promise<T>, revision: unknown): Refreshable<T> {
  const [round, setRound] = useState(0);
  const refresh = () => setRound((count) => count + 1);
  const loaded = useLoaded(key, load, `${round} ${revision}`);
  const last = useRef<{ key: string; data: T } | null>(null);

  if (loaded.data !== undefined) last.current = { key, data: loaded.data };
  const kept = loaded.problem?.retryable && last.current?.key === key ? last.current.data : undefined;
  return { ...loaded, data: loaded.data ?? kept, refresh };
}

/** For what is not pushed: also at intervals while the page is seen. */
export function useRefreshed<T>(
  key: string,
  load: () => Promise<T>,
  everyMs: number,
  revision: unknown = null,
): Refreshable<T> {
  const loaded = useReloaded(key, load, revision);

  useEffect(() => {
    const refreshIfSeen = () => document.hidden || loaded.refresh();
    const timer = setInterval(refreshIfSeen, everyMs);
    document.addEventListener("visibilitychange", refreshIfSeen);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refreshIfSeen);
    };
  }, [everyMs]);

  return loaded;
}
