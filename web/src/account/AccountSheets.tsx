import type { Account } from "../api/types";
import { t } from "../i18n";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { browserTimeZone } from "../time/zoned";
import { Button } from "../ui/Button";
import { Form } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { Sheet } from "../ui/Sheet";
import { changeAccount } from "./api";

export interface AccountSheetProps {
  account: Account;
  onClose(): void;
}

export function TimeZoneSheet({ account, onClose }: AccountSheetProps) {
  const here = browserTimeZone();
  const zones = [...new Set([account.time_zone, "UTC", ...Intl.supportedValuesOf("timeZone")])].sort();
  const save = (time_zone: string) => changeAccount({ time_zone }).then(onClose);
  return (
    <Sheet title={t.account.timeZone} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={(value) => save(value("time_zone"))}>
        <Select
          label={t.account.timeZoneLabel}
          name="time_zone"
          options={Object.fromEntries(zones.map((zone) => [zone, zone.replaceAll("_", " ")]))}
          initial={account.time_zone}
        />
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
