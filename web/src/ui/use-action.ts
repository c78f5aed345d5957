import { useRef, useState } from "preact/hooks";
import { Problem } from "../api/problem";

/** Runs one thing at a time for a form or a button, and keeps what went wrong. */
export function useAction() {
  const running = useRef(false);
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function run(action: () => unknown): Promise<void> {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    setProblem(null);
    try {
      await action();
    } catch (error) {
      setProblem(Problem.from(error));
    } finally {
      running.current = false;
      setBusy(false);
    }
  }

  return { busy, problem, run };
}
