import { Lock } from "lucide-preact";
import { useLocation } from "preact-iso";
import { AwaitingServer } from "../app/AwaitingServer";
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

const TABS = { "/admin": t.admin.users, "/admin/reports": t.admin.reports, "/admin/audit": t.admin.audit };

export function AdminPage() {
  const { path } = useLocation();
  const roles = overview.value?.account.roles;
  return (
    <Page title={t.admin.title} back="/account">
      {!roles ? (
        <AwaitingServer />
      ) : roles.includes("admin") ? (
        <>
          <Tabs label={t.admin.title} pages={TABS} />
          {path === "/admin/reports" ? <Triage /> : path === "/admin/audit" ? <Audit /> : <Users />}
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
