import { Menu } from "lucide-preact";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { formatNumber } from "../i18n/format";
import { overview } from "../live/me";
import { List, Row } from "../ui/List";
import { Page } from "../ui/Page";
import { inOrder, type NavigationEntry } from "./areas";
import { Brand } from "./Brand";

const MAX_UNREAD_SHOWN = 99;

function ownEntries(): NavigationEntry[] {
  const held = overview.value?.account.roles ?? [];
  const entries = inOrder((area) => area.navigation).filter(({ shown }) => shown?.() ?? true);
  return entries.filter(({ roles }) => !roles || roles.some((role) => held.includes(role)));
}

/** The entry with the longest path that `path` is at or below. */
function entryAt(path: string, entries: NavigationEntry[]): NavigationEntry | undefined {
  const roots = entries.flatMap((entry) =>
    [entry.href, ...(entry.covers ?? [])].map((root) => ({ root, entry })),
  );
  const above = roots.filter(({ root }) => path === root || path.startsWith(`${root}/`));
  return above.sort((a, b) => b.root.length - a.root.length)[0]?.entry;
}

/** Tabs on a phone, and a sidebar with everything on a desktop. */
export function Navigation() {
  const entries = ownEntries();
  const current = entryAt(useLocation().path, entries);
  return (
    <nav class="navigation" aria-label={t.common.navigation}>
      <Brand />
      {entries.map(({ href, icon: Icon, label, primary }) => (
        <a
          key={href}
          href={href}
          class={primary ? undefined : "secondary"}
          aria-current={href === current?.href ? "page" : undefined}
        >
          <Icon aria-hidden />
          {label}
          {href === "/notices" && <UnreadBadge />}
        </a>
      ))}
      <a href="/more" class="more" aria-current={current?.primary ? undefined : "page"}>
        <Menu aria-hidden />
        {t.home.more}
        <UnreadBadge />
      </a>
    </nav>
  );
}

export function MorePage() {
  const rest = ownEntries().filter(({ primary }) => !primary);
  return (
    <Page title={t.home.more}>
      <List>
        {rest.map(({ href, icon, label }) => (
          <Row
            key={href}
            href={href}
            icon={icon}
            title={label}
            badge={href === "/notices" && <UnreadBadge />}
          />
        ))}
      </List>
    </Page>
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
