import { signal } from "@preact/signals";
import { session, storedFor } from "../../session/session";

/** A value that is kept in the browser for whoever is signed in, and goes when they sign out. */
export function kept<T>(key: Parameters<typeof storedFor>[1], empty: T, trimmed = (value: T) => value) {
  const state = signal(empty);
  let stored: ReturnType<typeof storedFor<T>> | null = null;
  const reread = () => {
    state.value = stored?.read() ?? empty;
  };
  session.subscribe((owner) => {
    stored = owner && storedFor<T>(owner, key);
    reread();
  });

  function set(value: T): void {
    if (!stored) return;
    stored.write(trimmed(value));
    state.value = value;
  }

  return { state, set, reread };
}
