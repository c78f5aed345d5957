import "./shell.css";
import "./status-bars.css";
import { Bell, ChartColumn, CircleUserRound, Smartphone, Users } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { formatNumber } from "../i18n/format";
import { overview } from "../live/me";
import { SharingIndicator } from "../location/SharingIndicator";
import { Brand } from "./Brand";
import { ConnectionBanner } from "./ConnectionBanner";

const MAX_UNREAD_SHOWN = 99;

const DESTINATIONS = [
  { href: "/", icon: Users, label: t.parties.title, covers: ["", "parties", "join"] },
  { href: "/stats", icon: ChartColumn, label: t.stats.title, covers: ["stats"] },
  { href: "/devices", icon: Smartphone, label: t.devices.title, covers: ["devices", "beacons"] },
  { href: "/notices", icon: Bell, label: t.notices.title, covers: ["notices"] },
  { href: "/account", icon: CircleUserRound, label: t.account.title, covers: ["account", "admin"] },
];

export function Shell({ children }: { children: ComponentChildren }) {
  const { path } = useLocation();
  const area = path.split("/")[1] ?? "";
  const main = useRef<HTMLElement>(null);

  // Without a page load, nothing else would move the scroll position or a screen reader.
  useEffect(() => {
    main.current?.scrollTo(0, 0);
    main.current?.focus();
  }, [path]);

  return (
    <div class="shell">
      <header class="status-bars">
        <ConnectionBanner />
        <SharingIndicator />
      </header>
      <nav class="navigation" aria-label={t.common.navigation}>
        <Brand />
        {DESTINATIONS.map(({ href, icon: Icon, label, covers }) => (
          <a key={href} href={href} aria-current={covers.includes(area) ? "page" : undefined}>
            <Icon aria-hidden />
            {label}
            {href === "/notices" && <UnreadBadge />}
          </a>
        ))}
      </nav>
      <main ref={main} tabIndex={-1}>
        {children}
      </main>
    </div>
  );
}

function UnreadBadge() {
  const unread = overview.value?.unread_notices.length ?? 0;
  if (unread === 0) return null;
  return (
    <span class="unread-badge" role="img" aria-label={t.notices.unread(unread)}>
      {unread > MAX_UNREAD_SHOWN ? `${MAX_UNREAD_SHOWN}+` : formatNumber(unread)}
    </span>
  );
}
