import { Compass } from "lucide-preact";
import type { FunctionComponent } from "preact";
import { LocationProvider, Route, Router, useLocation } from "preact-iso";
import { AccountPage } from "../account/AccountPage";
import { BeaconsPage } from "../beacons/BeaconsPage";
import { DevicesPage } from "../devices/DevicesPage";
import { t } from "../i18n";
import { InboxPage } from "../notices/InboxPage";
import { NoticeSettingsPage } from "../notices/NoticeSettingsPage";
import { JoinPage } from "../parties/JoinPage";
import { PartiesPage } from "../parties/PartiesPage";
import { PartyPage } from "../parties/PartyPage";
import { PrivacyNoticePage } from "../privacy/PrivacyNoticePage";
import { ReportsPage } from "../reports/ReportsPage";
import { SecurityPage } from "../security/SecurityPage";
import { session } from "../session/session";
import { ResetPasswordPage, VerifyPage } from "../sign-in/LinkPages";
import { OpenIdCallbackPage } from "../sign-in/OpenIdCallbackPage";
import { WelcomePage } from "../sign-in/WelcomePage";
import { LinkButton } from "../ui/Button";
import { onDemand } from "../ui/on-demand";
import { Page } from "../ui/Page";
import { Empty } from "../ui/States";
import { Toast } from "../ui/Toast";
import { Shell } from "./Shell";

const StatsPage = onDemand(async () => (await import("../stats/StatsPage")).StatsPage);
const AdminPage = onDemand(async () => (await import("../admin/AdminPage")).AdminPage);

/** The same whether or not anyone is signed in, and undisturbed when that changes. */
const PUBLIC_PAGES: Record<string, FunctionComponent> = {
  "/privacy": PrivacyNoticePage,
  "/verify": VerifyPage,
  "/reset-password": ResetPasswordPage,
  "/openid/callback": OpenIdCallbackPage,
};

export function App() {
  return (
    <LocationProvider>
      <Screen />
      <Toast />
    </LocationProvider>
  );
}

/** Signing in happens at whatever address was opened, so an invitation link survives it. */
function Screen() {
  const PublicPage = PUBLIC_PAGES[useLocation().path];
  if (PublicPage) return <PublicPage />;
  if (!session.value) return <WelcomePage />;
  return (
    <Shell key={session.value.userId}>
      <Router>
        <Route path="/" component={PartiesPage} />
        <Route path="/parties/:id" component={PartyPage} />
        <Route path="/join/:pin" component={JoinPage} />
        <Route path="/stats" component={StatsPage} />
        <Route path="/devices" component={DevicesPage} />
        <Route path="/beacons" component={BeaconsPage} />
        <Route path="/notices" component={InboxPage} />
        <Route path="/notices/settings" component={NoticeSettingsPage} />
        <Route path="/account" component={AccountPage} />
        <Route path="/account/security" component={SecurityPage} />
        <Route path="/account/reports" component={ReportsPage} />
        <Route path="/admin/:tab?" component={AdminPage} />
        <Route default component={NotFound} />
      </Router>
    </Shell>
  );
}

function NotFound() {
  return (
    <Page title={t.notFound.title}>
      <Empty icon={Compass} title={t.notFound.heading} text={t.notFound.text}>
        <LinkButton href="/">{t.parties.all}</LinkButton>
      </Empty>
    </Page>
  );
}
