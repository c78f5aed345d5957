import { Inbox, Reply } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Report } from "../api/types";
import { t } from "../i18n";
import { MAX_REPORT_CHARS } from "../reports/api";
import { ReportRow } from "../reports/ReportRow";
import { Button } from "../ui/Button";
import { Form, type FormValues } from "../ui/Form";
import { Select, TextArea } from "../ui/Inputs";
import { PagedList } from "../ui/PagedList";
import { Sheet } from "../ui/Sheet";
import { Empty } from "../ui/States";
import { usePaged } from "../ui/use-paged";
import { loadReports, triageReport } from "./api";

export function Triage() {
  const [status, setStatus] = useState<Report["status"] | "">("");
  const [open, setOpen] = useState<Report | null>(null);
  const list = usePaged(`reports ${status}`, (page) => loadReports({ ...page, status: status || undefined }));

  function saved(changed: Report) {
    list.edit((reports) => reports.map((report) => (report.id === changed.id ? changed : report)));
    setOpen(null);
  }

  return (
    <>
      <Select
        label={t.admin.show}
        name="filter"
        options={{ "": t.admin.allReports, ...t.reports.statuses }}
        initial=""
        onChange={setStatus}
      />
      <PagedList list={list} empty={<Empty icon={Inbox} title={t.admin.noReports} />}>
        {(report) => (
          <ReportRow
            key={report.id}
            report={report}
            withName
            action={
              <Button icon={Reply} small onClick={() => setOpen(report)}>
                {t.admin.triage}
              </Button>
            }
          />
        )}
      </PagedList>
      {open && <TriageSheet report={open} onSaved={saved} onClose={() => setOpen(null)} />}
    </>
  );
}

interface TriageSheetProps {
  report: Report;
  onSaved(report: Report): void;
  onClose(): void;
}

function TriageSheet({ report, onSaved, onClose }: TriageSheetProps) {
  const save = (value: FormValues) =>
    triageReport(report.id, {
      status: value("status") as Report["status"],
      priority: value("priority") as Report["priority"],
      reply: value("reply").trim() || null,
    }).then(onSaved);

  return (
    <Sheet title={t.admin.reportFrom(report.username)} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <p class="card typed-text">{report.text}</p>
        <div class="pair">
          <Select
            label={t.reports.status}
            name="status"
            options={t.reports.statuses}
            initial={report.status}
          />
          <Select
            label={t.reports.priority}
            name="priority"
            options={t.reports.priorities}
            initial={report.priority}
          />
        </div>
        <TextArea
          label={t.reports.reply}
          name="reply"
          rows={4}
          initial={report.reply}
          maxChars={MAX_REPORT_CHARS}
        />
        <p class="hint">{t.admin.reporterIsTold}</p>
      </Form>
    </Sheet>
  );
}
