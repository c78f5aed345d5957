import { BadgeCheck, Link2Off, MailCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { LinkButton } from "../ui/Button";
import { Form } from "../ui/Form";
import { NewPassword } from "../ui/PasswordFields";
import { Empty } from "../ui/States";
import { resetPassword, verify } from "./api";
import { Doorway } from "./Doorway";
import { StaySwitch } from "./fields";
import { invitationOrHome } from "./pending-invitation";
import { useLinkToken } from "./use-link-token";

/** Waits for a tap, because mail scanners open links and must not confirm an address by doing so. */
export function VerifyPage() {
  const token = useLinkToken();
  const [verified, setVerified] = useState<string | null>(null);
  if (!token) return <IncompleteLink />;
  return (
    <Doorway title={t.verify.title}>
      {verified === token ? (
        <div role="status">
          <Empty icon={BadgeCheck} title={t.verify.done} text={t.verify.doneText}>
            <LinkButton href={invitationOrHome()} tone="primary">
              {t.common.openApp}
            </LinkButton>
          </Empty>
        </div>
      ) : (
        <>
          <Form
            key={token}
            submit={t.verify.confirm}
            onSubmit={() => verify(token).then(() => setVerified(token))}
          >
            <Empty icon={MailCheck} title={t.verify.title} text={t.verify.about} />
          </Form>
          <WayOut />
        </>
      )}
    </Doorway>
  );
}

export function ResetPasswordPage() {
  const token = useLinkToken();
  const { route } = useLocation();
  const [remembered, setRemembered] = useState(true);
  if (!token) return <IncompleteLink />;
  const reset = (password: string) =>
    resetPassword(token, password, remembered).then(() => route(invitationOrHome(), true));
  return (
    <Doorway title={t.reset.choose}>
      <h2>{t.reset.choose}</h2>
      <Form key={token} submit={t.reset.confirm} onSubmit={(value) => reset(value("password"))}>
        <p class="muted">{t.security.endsOthers}</p>
        <NewPassword label={t.security.newPassword} />
        <StaySwitch remembered={remembered} setRemembered={setRemembered} />
      </Form>
      <WayOut />
    </Doorway>
  );
}

function IncompleteLink() {
  return (
    <Doorway title={t.verify.incomplete}>
      <Empty icon={Link2Off} title={t.verify.incomplete} text={t.verify.incompleteText} />
      <WayOut />
    </Doorway>
  );
}

function WayOut() {
  return (
    <LinkButton href={invitationOrHome()} tone="quiet">
      {t.common.openApp}
    </LinkButton>
  );
}
