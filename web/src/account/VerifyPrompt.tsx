import type { Account } from "../api/types";
import { t } from "../i18n";
import { ResendButton } from "../ui/ResendButton";
import { Notice } from "../ui/States";
import { showToast } from "../ui/Toast";
import { sendVerification } from "./api";
import { isVerified, verifiable } from "./contacts";

export function VerifyPrompts({ account }: { account: Account }) {
  async function resend(via: "mail" | "sms", address: string) {
    const sent = await sendVerification(via);
    showToast(t.contact.linkSent(address));
    return sent;
  }

  return (
    <>
      {verifiable(account).map(({ via, address }) => (
        <Notice key={address}>
          <div class="notice-with-action">
            <p>{t.contact.openLink(address)}</p>
            <ResendButton label={t.contact.resend} onSend={() => resend(via, address)} />
          </div>
        </Notice>
      ))}
    </>
  );
}

/** For screens other than the account's own. */
export function VerifyReminder({ account }: { account: Account }) {
  if (isVerified(account) || verifiable(account).length === 0) return null;
  return (
    <Notice>
      {t.contact.reminder} <a href="/account">{t.contact.verifyNow}</a>
    </Notice>
  );
}
