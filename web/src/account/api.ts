import { answer, client } from "../api/client";
import type { Account } from "../api/types";
import { languageFor, languageOverride } from "../i18n";
import type { Language } from "../i18n/languages";

export type Details = Pick<Account, "first_name" | "last_name" | "address">;

export function changeAccount(body: Partial<Details & Pick<Account, "time_zone" | "home" | "language">>) {
  return answer(client.PATCH("/api/v1/me", { body }));
}

/** Null follows the browser again. */
export async function changeLanguage(override: Language | null): Promise<void> {
  await changeAccount({ language: languageFor(override) });
  languageOverride.write(override);
  location.reload();
}

export function changeContact(body: Pick<Account, "email" | "phone"> & { password?: string }) {
  return answer(client.PATCH("/api/v1/me/contact", { body }));
}

export function sendVerification(via: "mail" | "sms") {
  return answer(client.POST("/api/v1/me/verification", { body: { via } }));
}
