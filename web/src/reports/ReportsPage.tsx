import { useState } from "preact/hooks";
import type { Report } from "../api/types";
import { t } from "../i18n";
import { overview } from "../live/me";
import { Segmented } from "../ui/Choice";
import { Form } from "../ui/Form";
import { TextArea } from "../ui/Inputs";
import { Page, Section } from "../ui/Page";
import { PagedList } from "../ui/PagedList";
import { showToast } from "../ui/Toast";
import { usePaged } from "../ui/use-paged";
import { fileReport, loadMyReports, MAX_REPORT_CHARS } from "./api";
import { ReportRow } from "./ReportRow";

export function ReportsPage() {
  const [filed, setFiled] = useState(0);
  const news = overview.value?.unread_notices.find(({ kind }) => kind === "report_updated");
  const list = usePaged("reports", loadMyReports, `${filed} ${news?.id}`);
  return (
    <Page title={t.reports.new} back="/account">
      <ReportForm key={filed} onFiled={() => setFiled(filed + 1)} />
      <Section title={t.reports.mine}>
        <PagedList list={list} empty={<p class="muted">{t.reports.none}</p>}>
          {(report) => <ReportRow key={report.id} report={report} />}
        </PagedList>
      </Section>
    </Page>
  );
}

function ReportForm({ onFiled }: { onFiled(): void }) {
  const [priority, setPriority] = useState<Report["priority"]>("normal");

  async function send(text: string) {
    await fileReport({ text, priority });
    showToast(t.reports.sent);
    onFiled();
  }

  return (
    <div class="card">
      <Form submit={t.reports.send} onSubmit={(value) => send(value("text"))}>
        <TextArea label={t.reports.text} name="text" rows={5} maxChars={MAX_REPORT_CHARS} required />
        <fieldset class="field">
          <legend>{t.reports.priority}</legend>
          <Segmented
            label={t.reports.priority}
            options={t.reports.priorities}
            value={priority}
            onChange={setPriority}
          />
        </fieldset>
      </Form>
    </div>
  );
}
