import { useEffect, useState } from "preact/hooks";
import { Problem } from "../api/problem";

export interface Loaded<T> {
  data?: T;
  problem?: Problem;
  retry(): void;
}

/** Loads what `key` names. A new `revision` loads it again, with the old data on screen meanwhile. */
export function useLoaded<T>(key: string, load: () => Promise<T>, revision: unknown = null): Loaded<T> {
  const [result, setResult] = useState<{ key: string; data?: T; problem?: Problem } | null>(null);
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    let wanted = true;
    load().then(
      (data) => wanted && setResult({ key, data }),
      (error) => wanted && setResult({ key, problem: Problem.from(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, revision, attempt]);

  function retry() {
    setResult(null);
    setAttempt(attempt + 1);
  }

  return result?.key === key ? { data: result.data, problem: result.problem, retry } : { retry };
}
