import { Compass } from "lucide-preact";
import { LocationProvider, Route, Router } from "preact-iso";
import { AccountPage } from "../account/AccountPage";
import { WelcomePage } from "../account/WelcomePage";
import { BeaconsPage } from "../beacons/BeaconsPage";
import { DevicesPage } from "../devices/DevicesPage";
import { t } from "../i18n";
import { JoinPage } from "../parties/JoinPage";
import { PartiesPage } from "../parties/PartiesPage";
import { PartyPage } from "../parties/PartyPage";
import { session } from "../session/session";
import { LinkButton } from "../ui/Button";
import { onDemand } from "../ui/on-demand";
import { Page } from "../ui/Page";
import { Empty } from "../ui/States";
import { Toast } from "../ui/Toast";
import { Shell } from "./Shell";

const StatsPage = onDemand(async () => (await import("../stats/StatsPage")).StatsPage);

/** Signing in happens at whatever address was opened, so an invitation link survives it. */
export function App() {
  return (
    <LocationProvider>
      {session.value ? (
        <Shell key={session.value.userId}>
          <Router>
            <Route path="/" component={PartiesPage} />
            <Route path="/parties/:id" component={PartyPage} />
            <Route path="/join/:pin" component={JoinPage} />
            <Route path="/stats" component={StatsPage} />
            <Route path="/devices" component={DevicesPage} />
            <Route path="/beacons" component={BeaconsPage} />
            <Route path="/account" component={AccountPage} />
            <Route default component={NotFound} />
          </Router>
        </Shell>
      ) : (
        <WelcomePage />
      )}
      <Toast />
    </LocationProvider>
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
