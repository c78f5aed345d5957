import { changeAccount } from "../account/api";
import { anonymousClient, answer } from "../api/client";
import type { SignedIn, SignUp } from "../api/types";
import { language } from "../i18n";
import { dropSubscription } from "../notices/push";
import { endSession, session, startSession } from "../session/session";
import { browserTimeZone } from "../time/zoned";

/** Takes the place of whoever was signed in. The server words notices in the language last used. */
export function enter(signedIn: SignedIn, remembered: boolean): void {
  signOut();
  startSession(signedIn, remembered);
  changeAccount({ language }).catch(console.warn);
}

export async function enterNewAccount(signedIn: SignedIn, remembered: boolean): Promise<void> {
  signOut();
  startSession(signedIn, remembered);
  // The account is usable without it, and the account page offers this zone again.
  await changeAccount({ time_zone: browserTimeZone() }).catch(console.warn);
}

/** Forgets the token at once, so that signing out works offline too. */
export function signOut(): void {
  const token = session.peek()?.token;
  if (!token) return;
  endSession();
  dropSubscription().catch(console.warn);
  // With its own token, as someone else may have signed in by the time it is sent.
  anonymousClient
    .POST("/api/v1/logout", { headers: { Authorization: `Bearer ${token}` } })
    .catch(console.warn);
}

export async function signIn(login: string, password: string, remembered: boolean): Promise<void> {
  enter(await answer(anonymousClient.POST("/api/v1/login", { body: { login, password } })), remembered);
}

export async function signUp(form: SignUp, remembered: boolean): Promise<void> {
  const body = { ...form, language };
  await enterNewAccount(await answer(anonymousClient.POST("/api/v1/accounts", { body })), remembered);
}

export function requestCode(login: string) {
  return answer(anonymousClient.POST("/api/v1/login/code", { body: { login } }));
}

export async function signInWithCode(login: string, code: string, remembered: boolean): Promise<void> {
  const body = { login, code: code.replace(/\s/g, "") };
  enter(await answer(anonymousClient.POST("/api/v1/login/code/finish", { body })), remembered);
}

export function requestReset(login: string) {
  return answer(anonymousClient.POST("/api/v1/password-reset", { body: { login } }));
}

export async function resetPassword(token: string, password: string, remembered: boolean): Promise<void> {
  const body = { token, password };
  enter(await answer(anonymousClient.POST("/api/v1/password-reset/finish", { body })), remembered);
}

export function verify(token: string) {
  return answer(anonymousClient.POST("/api/v1/verify", { body: { token } }));
}
