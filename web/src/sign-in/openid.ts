import { anonymousClient, answer } from "../api/client";
import { Problem } from "../api/problem";
import { language, t } from "../i18n";
import { Stored } from "../session/stored";
import { enter, enterNewAccount } from "./api";

/** What this tab must remember while it is away at the provider. */
export interface Departure {
  flow: string;
  remembered: boolean;
  returnTo: string;
}

const departure = new Stored<Departure>(() => sessionStorage, "openid");

export async function leaveForProvider(provider: string, remembered: boolean): Promise<void> {
  const started = await answer(anonymousClient.POST("/api/v1/login/openid", { body: { provider } }));
  departure.write({ flow: started.flow, remembered, returnTo: location.pathname.replace(/^\/+/, "/") });
  location.assign(started.authorization_url);
}

export interface Arrival {
  departed: Departure | null;
  code: string | null;
  state: string | null;
}

/** Reads the provider's answer, and removes it from the address bar. */
export function takeArrival(): Arrival {
  const query = new URLSearchParams(location.search);
  const departed = departure.read();
  departure.write(null);
  history.replaceState(null, "", location.pathname);
  return { departed, code: query.get("code"), state: query.get("state") };
}

/** Signs in, or gives what a newcomer needs to finish signing up. */
export async function finishAtProvider({ departed, code, state }: Arrival) {
  if (!departed) throw new Problem(t.openId.notStartedHere);
  if (!code || !state) throw new Problem(t.refusals.codes.provider_refused);
  const body = { flow: departed.flow, code, state };
  const outcome = await answer(anonymousClient.POST("/api/v1/login/openid/finish", { body }));
  if (outcome.signed_in) enter(outcome.signed_in, departed.remembered);
  return outcome.sign_up ?? null;
}

export type Newcomer = NonNullable<Awaited<ReturnType<typeof finishAtProvider>>>;

export async function signUpFromProvider(
  form: { ticket: string; username: string; email?: string; privacy_consent: boolean },
  remembered: boolean,
): Promise<void> {
  const body = { ...form, language };
  const signedIn = await answer(anonymousClient.POST("/api/v1/login/openid/sign-up", { body }));
  await enterNewAccount(signedIn, remembered);
}
