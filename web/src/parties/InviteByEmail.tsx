import { useState } from "preact/hooks";
import { isVerified } from "../account/contacts";
import { t } from "../i18n";
import { overview } from "../live/me";
import { Button } from "../ui/Button";
import { Field } from "../ui/Form";
import { Notice } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useAction } from "../ui/use-action";
import { partyCommands } from "./api";

export function InviteByEmail({ partyId }: { partyId: string }) {
  const [email, setEmail] = useState("");
  const { busy, problem, run } = useAction();
  const account = overview.value?.account;

  if (account && !isVerified(account)) {
    return (
      <Notice>
        {t.invite.verifyFirst} <a href="/account">{t.contact.verifyNow}</a>
      </Notice>
    );
  }

  function send(event: Event) {
    event.preventDefault();
    run(async () => {
      await partyCommands(partyId).invite(email);
      showToast(t.invite.sent(email));
      setEmail("");
    });
  }

  return (
    <>
      <form class="field-with-button" onSubmit={send}>
        <Field
          label={t.invite.byEmail}
          name="email"
          type="email"
          autocomplete="off"
          value={email}
          onInput={(event) => setEmail(event.currentTarget.value)}
          required
        />
        <Button submit busy={busy}>
          {t.invite.send}
        </Button>
      </form>
      {problem && <Notice tone="danger">{problem.message}</Notice>}
    </>
  );
}
