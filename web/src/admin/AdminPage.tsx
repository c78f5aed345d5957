import { Lock } from "lucide-preact";
import { useLocation } from "preact-iso";
import { AwaitingServer } from "../app/AwaitingServer";
import { AREAS } from "../app/areas";
import { t } from "../i18n";
import { overview } from "../live/me";
import { AuditTrail } from "../security/AuditTrail";
import { Page } from "../ui/Page";
import { Empty, Notice } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { usePaged } from "../ui/use-paged";
import { loadAudit } from "./api";
import { Triage } from "./Triage";
import { Users } from "./Users";

const TABS = [
  { href: "/admin", label: t.admin.users, Tab: Users },
  { href: "/admin/reports", label: t.admin.reports, Tab: Triage },
  { href: "/admin/audit", label: t.admin.audit, Tab: Audit },
  ...AREAS.flatMap(({ adminTabs = [] }) => adminTabs.map((tab) => ({ ...tab, href: `/admin/${tab.name}` }))),
];

export function AdminPage() {
  const { path } = useLocation();
  const Tab = TABS.find(({ href }) => href === path)?.Tab ?? Users;
  const roles = overview.value?.account.roles;
  return (
    <Page title={t.admin.title} back="/account">
      {!roles ? (
        <AwaitingServer />
      ) : roles.includes("admin") ? (
        <>
          <Tabs
            label={t.admin.title}
            pages={Object.fromEntries(TABS.map(({ href, label }) => [href, label]))}
          />
          <Tab />
        </>
      ) : (
        <Empty icon={Lock} title={t.admin.onlyAdmins} text={t.admin.onlyAdminsText} />
      )}
    </Page>
  );
}

function Audit() {
  const { user } = useLocation().query;
  const list = usePaged(`audit ${user}`, (page) => loadAudit({ ...page, user_id: user }));
  return (
    <>
      {user && list.data && (
        <Notice>
          {t.admin.onlyUser(list.data[0]?.username ?? t.audit.deletedAccount)}{" "}
          <a href="/admin/audit">{t.admin.showEveryone}</a>
        </Notice>
      )}
      <AuditTrail list={list} withNames={!user} />
    </>
  );
}
