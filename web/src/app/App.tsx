import { Compass } from "lucide-preact";
import { LocationProvider, Route, Router, useLocation } from "preact-iso";
import { t } from "../i18n";
import { session } from "../session/session";
import { WelcomePage } from "../sign-in/WelcomePage";
import { LinkButton } from "../ui/Button";
import { Page } from "../ui/Page";
import { Empty } from "../ui/States";
import { Toast } from "../ui/Toast";
import { AREAS } from "./areas";
import { MorePage } from "./Navigation";
import { Shell } from "./Shell";

const PUBLIC_PAGES = new Map(AREAS.flatMap(({ publicPages = {} }) => Object.entries(publicPages)));
const ROUTES = AREAS.flatMap(({ routes = {} }) => Object.entries(routes));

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
  const PublicPage = PUBLIC_PAGES.get(useLocation().path);
  if (PublicPage) return <PublicPage />;
  if (!session.value) return <WelcomePage />;
  return (
    <Shell key={session.value.userId}>
      <Router>
        {[
          ...ROUTES.map(([path, page]) => <Route key={path} path={path} component={page} />),
          <Route key="more" path="/more" component={MorePage} />,
          <Route key="other" default component={NotFound} />,
        ]}
      </Router>
    </Shell>
  );
}

function NotFound() {
  return (
    <Page title={t.notFound.title}>
      <Empty icon={Compass} title={t.notFound.heading} text={t.notFound.text}>
        <LinkButton href="/">{t.home.title}</LinkButton>
      </Empty>
    </Page>
  );
}
