import { Stored } from "../session/stored";

/** As long as a link to reset a password lasts. */
const KEPT_MS = 3_600_000;

// Shared between tabs, because a link in a mail opens a new one.
const pending = new Stored<{ path: string; until: number }>(() => localStorage, "invitation");

export function keepInvitation(path: string): void {
  pending.write({ path, until: Date.now() + KEPT_MS });
}

export function forgetInvitation(): void {
  pending.write(null);
}

/** Where to go on to from a link in a mail. */
export function invitationOrHome(): string {
  const kept = pending.read();
  return kept && Date.now() < kept.until ? kept.path : "/";
}
