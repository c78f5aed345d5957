import { signal } from "@preact/signals";
import type { SignedIn } from "../api/types";
import { Stored } from "./stored";

export interface Session {
  userId: string;
  token: string;
  /** Outlives the tab. */
  remembered: boolean;
}

/** Everything kept in the browser for one person. Signing out removes it all. */
const USER_KEYS = ["shift", "fixes", "recording", "parties", "journey", "agenda", "agenda-edits"] as const;

const forThisTab = new Stored<Session>(() => sessionStorage, "session");
const forAllTabs = new Stored<Session>(() => localStorage, "session");

export const session = signal(forThisTab.read() ?? forAllTabs.read());

export function startSession({ user_id, token }: SignedIn, remembered: boolean): void {
  const started = { userId: user_id, token, remembered };
  (remembered ? forAllTabs : forThisTab).write(started);
  session.value = started;
}

export function endSession(): void {
  const ended = session.peek();
  if (!ended) return;
  session.value = null;
  const stored = ended.remembered ? forAllTabs : forThisTab;
  // A password reset in another tab ends this sign-in and stores the next one at the same moment.
  if (stored.read()?.token === ended.token) stored.write(null);
  for (const key of USER_KEYS) storedFor(ended, key).write(null);
}

export function storedFor<T>(owner: Session, key: (typeof USER_KEYS)[number]): Stored<T> {
  return new Stored(() => (owner.remembered ? localStorage : sessionStorage), `${owner.userId}.${key}`);
}

/** Signing out in one tab stops location sharing in the others, even offline. */
export function followOtherTabs(): void {
  addEventListener("storage", () => {
    const stored = forThisTab.read() ?? forAllTabs.read();
    if (stored?.token !== session.peek()?.token) session.value = stored;
  });
}
