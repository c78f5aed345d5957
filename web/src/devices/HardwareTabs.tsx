import { t } from "../i18n";
import { Tabs } from "../ui/Tabs";

export function HardwareTabs() {
  return <Tabs label={t.devices.tabs} pages={{ "/devices": t.devices.title, "/beacons": t.beacons.title }} />;
}
