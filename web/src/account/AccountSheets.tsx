import { useId } from "preact/hooks";
import type { Account } from "../api/types";
import { t } from "../i18n";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { browserTimeZone } from "../time/zoned";
import { Button } from "../ui/Button";
import { Field, Form } from "../ui/Form";
import { Sheet } from "../ui/Sheet";
import { changeAccount, deleteAccount } from "./api";

interface AccountSheetProps {
  account: Account;
  onClose(): void;
}

export function TimeZoneSheet({ account, onClose }: AccountSheetProps) {
  const id = useId();
  const here = browserTimeZone();
  const zones = [...new Set([account.time_zone, "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  const save = (time_zone: string) => changeAccount({ time_zone }).then(onClose);
  return (
    <Sheet title={t.account.timeZone} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={(value) => save(value("time_zone"))}>
        <div class="field">
          <label for={id}>{t.account.timeZoneLabel}</label>
          <select id={id} name="time_zone">
            {zones.map((zone) => (
              <option key={zone} value={zone} selected={zone === account.time_zone}>
                {zone.replaceAll("_", " ")}
              </option>
            ))}
          </select>
        </div>
        {here !== account.time_zone && <Button onClick={() => save(here)}>{t.account.useZone(here)}</Button>}
      </Form>
    </Sheet>
  );
}

export function HomeSheet({ account, onClose }: AccountSheetProps) {
  const save = (home: Account["home"]) => changeAccount({ home }).then(onClose);
  return (
    <Sheet title={t.account.home} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={(value) => save(pickedPoint(value, account.home))}>
        <PlacePicker label={t.account.homeLabel} initial={account.home} />
        {account.home && <Button onClick={() => save(null)}>{t.account.forgetHome}</Button>}
      </Form>
    </Sheet>
  );
}

export function DeleteAccountSheet({ onClose }: { onClose(): void }) {
  return (
    <Sheet title={t.account.delete} onClose={onClose}>
      <Form
        submit={t.account.deleteForGood}
        tone="danger"
        onSubmit={(value) => deleteAccount(value("password"))}
      >
        <p>{t.account.deleteWarning}</p>
        <Field
          label={t.common.password}
          name="password"
          type="password"
          autocomplete="current-password"
          required
        />
      </Form>
    </Sheet>
  );
}
