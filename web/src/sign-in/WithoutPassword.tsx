import { useState } from "preact/hooks";
import { t } from "../i18n";
import { Field, Form } from "../ui/Form";
import { ResendButton } from "../ui/ResendButton";
import { Notice } from "../ui/States";
import { requestCode, requestReset, signInWithCode } from "./api";
import { LoginField, type Staying, StaySwitch } from "./fields";

interface Sent {
  login: string;
  resend_after_s: number;
}

interface AskProps {
  text: string;
  submit: string;
  request: typeof requestCode;
  onSent(sent: Sent): void;
}

function AskForMessage({ text, submit, request, onSent }: AskProps) {
  const send = async (login: string) => onSent({ login, ...(await request(login)) });
  return (
    <Form submit={submit} onSubmit={(value) => send(value("login"))}>
      <p class="muted">{text}</p>
      <LoginField />
    </Form>
  );
}

export function CodeSignIn(staying: Staying) {
  const [sent, setSent] = useState<Sent | null>(null);
  if (!sent)
    return <AskForMessage text={t.code.about} submit={t.code.send} request={requestCode} onSent={setSent} />;
  return (
    <>
      <Form
        submit={t.welcome.signIn}
        onSubmit={(value) => signInWithCode(sent.login, value("code"), staying.remembered)}
      >
        <div role="status">
          <Notice>{t.code.sent(sent.login)}</Notice>
        </div>
        <Field
          label={t.code.label}
          name="code"
          inputMode="numeric"
          autocomplete="one-time-code"
          autofocus
          required
        />
        <StaySwitch {...staying} />
      </Form>
      <ResendButton
        label={t.common.resend}
        initialWaitS={sent.resend_after_s}
        onSend={() => requestCode(sent.login)}
      />
    </>
  );
}

export function ForgottenPassword() {
  const [sent, setSent] = useState<Sent | null>(null);
  if (!sent)
    return (
      <AskForMessage text={t.reset.about} submit={t.reset.send} request={requestReset} onSent={setSent} />
    );
  return (
    <>
      <div role="status">
        <Notice>{t.reset.sent(sent.login)}</Notice>
      </div>
      <ResendButton
        label={t.common.resend}
        initialWaitS={sent.resend_after_s}
        onSend={() => requestReset(sent.login)}
      />
    </>
  );
}
