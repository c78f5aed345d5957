import { useEffect, useRef, useState } from "preact/hooks";
import { type Loaded, useLoaded } from "./use-loaded";

/** Like `useLoaded`, and again at intervals while the page is seen. A failed refresh leaves the last data. */
export function useRefreshed<T>(
  key: string,
  load: () => Promise<T>,
  everyMs: number,
  revision: unknown = null,
): Loaded<T> & { refresh(): void } {
  const [round, setRound] = useState(0);
  const refresh = () => setRound((count) => count + 1);
  const loaded = useLoaded(key, load, `${round} ${revision}`);
  const last = useRef<{ key: string; data: T } | null>(null);

  useEffect(() => {
    const refreshIfSeen = () => document.hidden || refresh();
    const timer = setInterval(refreshIfSeen, everyMs);
    document.addEventListener("visibilitychange", refreshIfSeen);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refreshIfSeen);
    };
  }, [everyMs]);

  if (loaded.data !== undefined) last.current = { key, data: loaded.data };
  const kept = loaded.problem?.retryable && last.current?.key === key ? last.current.data : undefined;
  return { ...loaded, data: loaded.data ?? kept, refresh };
}
