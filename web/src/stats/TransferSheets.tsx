import { CircleCheck, Download, Info } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Imported } from "../api/types";
import { t } from "../i18n";
import { formatDate, formatNumber } from "../i18n/format";
import { timeZone } from "../live/me";
import { Button } from "../ui/Button";
import { saveFile } from "../ui/download";
import { Field, Form } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Empty, Notice } from "../ui/States";
import { EXPORT_FORMATS, type ExportFormat, exportLocations, importGpx } from "./api";
import { daysIn } from "./gpx-days";
import { type DayRange, periodOf } from "./range";

function formatRange({ first, last }: DayRange): string {
  const format = (date: string) => formatDate(date, { year: "numeric" });
  return first === last ? format(first) : t.time.span(format(first), format(last));
}

export function ExportSheet({ range, onClose }: { range: DayRange; onClose(): void }) {
  async function download(format: ExportFormat) {
    const content = await exportLocations(format, periodOf(range, timeZone.value));
    saveFile(`waymeet-${range.first}-${range.last}.${format}`, content);
  }

  return (
    <Sheet lightDismiss title={t.transfer.exportTitle} onClose={onClose}>
      <p class="muted">{t.transfer.exportText(formatRange(range))}</p>
      <List>
        {EXPORT_FORMATS.map((format) => {
          const { name, about } = t.transfer.formats[format];
          const button = (
            <Button icon={Download} label={t.transfer.download(name)} onClick={() => download(format)} />
          );
          return <Row key={format} title={name} detail={about} action={button} />;
        })}
      </List>
    </Sheet>
  );
}

interface ImportSheetProps {
  onImported(): void;
  onShow(days: DayRange): void;
  onClose(): void;
}

export function ImportSheet({ onImported, onShow, onClose }: ImportSheetProps) {
  const [file, setFile] = useState<File>();
  const [result, setResult] = useState<Imported & { days: DayRange | null }>();

  async function upload() {
    if (!file) return;
    const imported = await importGpx(file);
    setResult({ ...imported, days: daysIn(await file.text(), timeZone.value) });
    onImported();
  }

  function finish() {
    if (result?.days) onShow(result.days);
    onClose();
  }

  return (
    <Sheet title={t.transfer.importTitle} onClose={onClose}>
      {result ? (
        <>
          <Outcome {...result} />
          <Button tone="primary" onClick={finish}>
            {result.days ? t.transfer.show(formatRange(result.days)) : t.common.done}
          </Button>
        </>
      ) : (
        <Form submit={t.transfer.import} onSubmit={upload}>
          <Field
            label={t.transfer.file}
            hint={t.transfer.fileHint}
            name="file"
            type="file"
            required
            onChange={(event) => setFile(event.currentTarget.files?.[0])}
          />
        </Form>
      )}
    </Sheet>
  );
}

function Outcome({ accepted, duplicates, skipped, notes }: Imported) {
  return (
    <div class="stack" role="alert">
      <Empty
        icon={accepted > 0 ? CircleCheck : Info}
        title={t.transfer.accepted(accepted)}
        text={facts(
          duplicates > 0 && t.transfer.duplicates(formatNumber(duplicates)),
          skipped > 0 && t.transfer.skipped(formatNumber(skipped)),
        )}
      />
      {notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
    </div>
  );
}
