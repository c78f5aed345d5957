import { Download } from "lucide-preact";
import { useState } from "preact/hooks";
import { t } from "../../i18n";
import { formatDuration } from "../../i18n/format";
import { RangePicker, rangeOf, type Selection } from "../../stats/RangePicker";
import { Button } from "../../ui/Button";
import { saveFile } from "../../ui/download";
import { useLoaded } from "../../ui/use-loaded";
import { WhenLoaded } from "../../ui/WhenLoaded";
import { operatorToday, Table } from "../parts";
import { exportPayroll, loadPayroll } from "./api";

const words = t.dispatch.payroll;
const COLUMNS = Object.keys(words.columns) as (keyof typeof words.columns)[];

export function PayrollTab() {
  const [selection, select] = useState<Selection>("month");
  const range = rangeOf(selection, operatorToday());
  const payroll = useLoaded(JSON.stringify(range), () => loadPayroll(range));
  const save = async () => saveFile(`payroll-${range.first}-${range.last}.csv`, await exportPayroll(range));
  return (
    <>
      <div class="desk-controls">
        <RangePicker selection={selection} range={range} onChange={select} />
        <Button icon={Download} onClick={save}>
          {words.export}
        </Button>
      </div>
      <WhenLoaded loaded={payroll}>
        {(rows) => (
          <Table
            label={t.dispatch.tabs.payroll}
            headings={[t.dispatch.staff.driver, ...Object.values(words.columns)]}
            rows={rows.map((row) => [
              row.driver.username,
              ...COLUMNS.map((column) => formatDuration(row[column])),
            ])}
            none={words.none}
          />
        )}
      </WhenLoaded>
      <p class="hint desk-narrow">{words.explained}</p>
    </>
  );
}
