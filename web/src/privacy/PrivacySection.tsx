import { Download, Eraser, FileJson, ScrollText, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { OwnerProof, proofFrom } from "../account/fields";
import type { Account } from "../api/types";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { saveFile } from "../ui/download";
import { Form } from "../ui/Form";
import { List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { showToast } from "../ui/Toast";
import { deleteAccount, deleteHistory, exportEverything } from "./api";

export function PrivacySection({ account }: { account: Account }) {
  const [deleting, setDeleting] = useState<"history" | "account" | null>(null);
  const close = () => setDeleting(null);
  const download = async () => saveFile(`waymeet-${account.username}.json`, await exportEverything());

  return (
    <Section title={t.privacy.title}>
      <List>
        <Row icon={ScrollText} title={t.privacyNotice.title} href="/privacy" />
        <Row
          icon={FileJson}
          title={t.privacy.export}
          detail={t.privacy.exportAbout}
          action={<Button icon={Download} label={t.privacy.export} onClick={download} />}
        />
        <Row icon={Eraser} danger title={t.privacy.history.confirm} onClick={() => setDeleting("history")} />
        <Row icon={Trash2} danger title={t.privacy.delete} onClick={() => setDeleting("account")} />
      </List>
      {deleting === "history" && (
        <ConfirmSheet
          question={t.privacy.history}
          onConfirm={() => deleteHistory().then(() => showToast(t.privacy.historyDeleted))}
          onClose={close}
        />
      )}
      {deleting === "account" && (
        <Sheet title={t.privacy.delete} onClose={close}>
          <Form
            submit={t.privacy.deleteForGood}
            tone="danger"
            onSubmit={(value) => deleteAccount(proofFrom(value))}
          >
            <p>{t.privacy.deleteWarning}</p>
            <OwnerProof account={account} />
          </Form>
        </Sheet>
      )}
    </Section>
  );
}
