import "./notices.css";
import {
  Bell,
  Bluetooth,
  Check,
  CheckCheck,
  type LucideIcon,
  MessageSquareWarning,
  Navigation,
  Settings,
  ShieldCheck,
  SquareParking,
  Users,
} from "lucide-preact";
import { useEffect } from "preact/hooks";
import type { Notice } from "../api/types";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { overview, timeZone } from "../live/me";
import { now } from "../time/clock";
import { Button, LinkButton } from "../ui/Button";
import { Row } from "../ui/List";
import { Page } from "../ui/Page";
import { PagedList } from "../ui/PagedList";
import { Empty } from "../ui/States";
import { usePaged } from "../ui/use-paged";
import { loadNotices, markRead } from "./api";

/** By the first word of a notice's kind. The rest are about the account. */
const ICONS: Record<string, LucideIcon> = {
  party: Users,
  beacon: Bluetooth,
  report: MessageSquareWarning,
  journey: Navigation,
  car: SquareParking,
};

export function InboxPage() {
  const list = usePaged("notices", loadNotices);
  const unread = overview.value?.unread_notices;
  const newestListed = list.data && (list.data[0]?.id ?? -1);

  // Those that arrive live join the list, so that they stay in it once read.
  useEffect(() => {
    const arrived = unread?.filter(({ id }) => newestListed !== undefined && id > newestListed) ?? [];
    if (arrived.length > 0) list.edit((items) => [...arrived, ...items]);
  }, [unread, newestListed]);

  const isUnread = ({ id, read }: Notice) => unread?.some((other) => other.id === id) ?? !read;

  return (
    <Page
      title={t.notices.title}
      action={
        <div class="inline">
          {!!unread?.length && (
            <Button icon={CheckCheck} small onClick={() => markRead()}>
              {t.notices.markAllRead}
            </Button>
          )}
          <LinkButton icon={Settings} href="/notices/settings" label={t.noticeSettings.title} />
        </div>
      }
    >
      <PagedList
        list={list}
        empty={<Empty icon={Bell} title={t.notices.emptyTitle} text={t.notices.emptyText} />}
      >
        {(notice) => <NoticeRow key={notice.id} notice={notice} unread={isUnread(notice)} />}
      </PagedList>
    </Page>
  );
}

function NoticeRow({ notice, unread }: { notice: Notice; unread: boolean }) {
  const { id, kind, title, body, link, at } = notice;
  const Icon = ICONS[kind.split("_")[0] ?? ""] ?? ShieldCheck;
  return (
    <Row
      lead={
        <span class={unread ? "row-icon unread" : "row-icon read"}>
          <Icon aria-hidden />
        </span>
      }
      title={title}
      detail={
        <>
          {body}
          <time class="notice-time" dateTime={at}>
            {formatMoment(at, timeZone.value, now.value)}
          </time>
        </>
      }
      href={link ?? undefined}
      onClick={() => unread && markRead([id]).catch(console.warn)}
      action={
        unread && <Button icon={Check} label={t.notices.markRead(title)} onClick={() => markRead([id])} />
      }
    />
  );
}
