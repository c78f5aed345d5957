import { CircleCheck, Download } from "lucide-preact";
import { useState } from "preact/hooks";
import { loadConfig } from "../api/config";
import type { SitesImported } from "../api/types";
import { t } from "../i18n";
import { timeZone } from "../live/me";
import { Button } from "../ui/Button";
import { Switch } from "../ui/Choice";
import { saveFile } from "../ui/download";
import { Field, Form, type FormValues, VERBATIM } from "../ui/Form";
import { Sheet } from "../ui/Sheet";
import { Empty, Notice } from "../ui/States";
import { importSites } from "./api";

const EXAMPLE = [
  "id,name,lat,lon,car_lots,motorcycle_lots,accessible_lots,ev_charging,car_free,car_rates,currency",
  "north,North Garage,45.0712,7.6851,120,12,4,yes,,Mon-Fri 08:00-18:00 1.20/30min max 12; free,EUR",
  "",
].join("\r\n");
const words = t.parking.sites;

export function ImportSheet({ onImported, onClose }: { onImported(): void; onClose(): void }) {
  const [file, setFile] = useState<File>();
  const [replace, setReplace] = useState(false);
  const [result, setResult] = useState<SitesImported>();

  async function upload(value: FormValues) {
    if (!file) return;
    const given = (name: string) => value(name).trim() || undefined;
    setResult(
      await importSites(file, { replace, currency: given("currency"), time_zone: given("time_zone") }),
    );
    // These may be the city's first car parks.
    loadConfig();
    onImported();
  }

  return (
    <Sheet title={words.import} onClose={onClose}>
      {result ? (
        <>
          <div class="stack" role="alert">
            <Empty icon={CircleCheck} title={words.imported(result.sites)} />
            {result.problems.length > 0 && (
              <Notice tone="warning">
                <strong>{words.leftOut}</strong>
                {result.problems.map((problem) => (
                  <p key={problem}>{problem}</p>
                ))}
              </Notice>
            )}
            {result.notes.map((note) => (
              <Notice key={note}>{note}</Notice>
            ))}
          </div>
          <Button tone="primary" onClick={onClose}>
            {t.common.done}
          </Button>
        </>
      ) : (
        <Form submit={words.upload} tone={replace ? "danger" : "primary"} onSubmit={upload}>
          <Field
            label={words.file}
            hint={words.fileHint}
            name="file"
            type="file"
            required
            onChange={(event) => setFile(event.currentTarget.files?.[0])}
          />
          <Button
            icon={Download}
            small
            onClick={() => saveFile("car-parks.csv", new Blob([EXAMPLE], { type: "text/csv" }))}
          >
            {words.example}
          </Button>
          <div class="pair">
            <Field {...VERBATIM} label={words.currency} name="currency" placeholder="EUR" maxLength={3} />
            <Field {...VERBATIM} label={words.timeZone} name="time_zone" defaultValue={timeZone.value} />
          </div>
          <p class="hint">{words.defaultsHint}</p>
          <Switch label={words.replace} hint={words.replaceHint} on={replace} onChange={setReplace} />
        </Form>
      )}
    </Sheet>
  );
}
