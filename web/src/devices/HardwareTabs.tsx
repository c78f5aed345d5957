import { useLocation } from "preact-iso";
import { t } from "../i18n";

const TABS = { "/devices": t.devices.title, "/beacons": t.beacons.title };

export function HardwareTabs() {
  const { path } = useLocation();
  return (
    <nav class="segmented" aria-label={t.devices.tabs}>
      {Object.entries(TABS).map(([href, label]) => (
        <a key={href} href={href} aria-current={href === path ? "page" : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}
