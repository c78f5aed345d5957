import { config } from "../api/config";
import type { Account } from "../api/types";

export function isVerified(account: Account): boolean {
  return account.email_verified || account.phone_verified;
}

/** The addresses that are not verified yet, and that this server can send a link to. */
export function verifiable({ email, email_verified, phone, phone_verified }: Account) {
  return [
    ...(email && !email_verified ? [{ via: "mail" as const, address: email }] : []),
    ...(phone && !phone_verified && config.value?.sms ? [{ via: "sms" as const, address: phone }] : []),
  ];
}
