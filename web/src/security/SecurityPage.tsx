import { KeyRound, LogOut, MonitorSmartphone } from "lucide-preact";
import { useState } from "preact/hooks";
import type { AccountSheetProps } from "../account/AccountSheets";
import { OwnerProof, proofFrom } from "../account/fields";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { overview, timeZone } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { Form, type FormValues } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { NewPassword } from "../ui/PasswordFields";
import { Sheet } from "../ui/Sheet";
import { Badge, Failure, Loading } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useLoaded } from "../ui/use-loaded";
import { usePaged } from "../ui/use-paged";
import { AuditTrail } from "./AuditTrail";
import { changePassword, loadMyAudit, loadSignIns, revokeOtherSignIns, revokeSignIn } from "./api";
import { browserName } from "./browser-name";

export function SecurityPage() {
  const account = overview.value?.account;
  const [changingPassword, setChangingPassword] = useState(false);
  const [revision, setRevision] = useState(0);
  const reload = () => setRevision((last) => last + 1);
  const audit = usePaged("audit", loadMyAudit, revision);

  return (
    <Page title={t.security.title} back="/account">
      {account && (
        <List>
          <Row
            icon={KeyRound}
            title={account.has_password ? t.security.changePassword : t.security.setPassword}
            onClick={() => setChangingPassword(true)}
          />
        </List>
      )}
      <Section title={t.security.signIns}>
        <SignIns revision={revision} onRevoked={reload} />
      </Section>
      <Section title={t.audit.mine}>
        <AuditTrail list={audit} />
      </Section>
      {account && changingPassword && (
        <PasswordSheet account={account} onChanged={reload} onClose={() => setChangingPassword(false)} />
      )}
    </Page>
  );
}

function SignIns({ revision, onRevoked }: { revision: number; onRevoked(): void }) {
  const { data: signIns, problem, retry } = useLoaded("sign-ins", loadSignIns, revision);
  if (problem) return <Failure message={problem.message} onRetry={retry} />;
  if (!signIns) return <Loading />;
  const currentFirst = signIns.toSorted((a, b) => Number(b.current) - Number(a.current));
  return (
    <>
      <List>
        {currentFirst.map(({ id, current, method, agent, address, started_at, push }) => {
          const name = agent ? browserName(agent) : t.security.unknownBrowser;
          const revoke = () => revokeSignIn(id).then(onRevoked);
          return (
            <Row
              key={id}
              icon={MonitorSmartphone}
              title={name}
              detail={facts(
                formatMoment(started_at, timeZone.value, now.value),
                t.security.methods[method],
                address,
                push && t.security.getsPush,
              )}
              badge={current && <Badge tone="good">{t.security.thisOne}</Badge>}
              action={!current && <Button icon={LogOut} label={t.security.revoke(name)} onClick={revoke} />}
            />
          );
        })}
      </List>
      {signIns.length > 1 && (
        <Button onClick={() => revokeOtherSignIns().then(onRevoked)}>{t.security.revokeOthers}</Button>
      )}
    </>
  );
}

function PasswordSheet({ account, onChanged, onClose }: AccountSheetProps & { onChanged(): void }) {
  async function save(value: FormValues) {
    await changePassword({ ...proofFrom(value), new_password: value("new_password") });
    showToast(t.security.passwordSaved);
    onChanged();
    onClose();
  }

  return (
    <Sheet
      title={account.has_password ? t.security.changePassword : t.security.setPassword}
      onClose={onClose}
    >
      <Form submit={t.common.save} onSubmit={save}>
        <p class="muted">{t.security.endsOthers}</p>
        <OwnerProof account={account} />
        <NewPassword label={t.security.newPassword} name="new_password" />
      </Form>
    </Sheet>
  );
}
