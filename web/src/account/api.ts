import { answer, client } from "../api/client";
import type { Account } from "../api/types";
import { endSession, session, startSession } from "../session/session";
import { browserTimeZone } from "../time/zoned";

export async function signIn(login: string, password: string, remembered: boolean): Promise<void> {
  startSession(await answer(client.POST("/api/v1/login", { body: { login, password } })), remembered);
}

export async function signUp(
  body: { username: string; email: string; password: string },
  remembered: boolean,
) {
  startSession(await answer(client.POST("/api/v1/accounts", { body })), remembered);
  // The account is usable without it, and the account page offers this zone again.
  await changeAccount({ time_zone: browserTimeZone() }).catch(console.warn);
}

/** Forgets the token at once, so that signing out works offline too. */
export function signOut(): void {
  const token = session.peek()?.token;
  endSession();
  client.POST("/api/v1/logout", { headers: { Authorization: `Bearer ${token}` } }).catch(console.warn);
}

export function changeAccount(body: Partial<Pick<Account, "time_zone" | "home">>) {
  return answer(client.PATCH("/api/v1/me", { body }));
}

export async function deleteAccount(password: string): Promise<void> {
  await answer(client.DELETE("/api/v1/me", { body: { password } }));
  endSession();
}
