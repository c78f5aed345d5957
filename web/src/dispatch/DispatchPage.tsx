import "../bus/bus.css";
import "../stats/stats.css";
import "./dispatch.css";
import { CalendarOff, Lock } from "lucide-preact";
import type { FunctionComponent } from "preact";
import { useLocation } from "preact-iso";
import { config } from "../api/config";
import { AwaitingServer } from "../app/AwaitingServer";
import { usePushed } from "../bus/use-pushed";
import { t } from "../i18n";
import { overview } from "../live/me";
import { onDemand } from "../ui/on-demand";
import { Page, useTitle } from "../ui/Page";
import { Empty, Notice } from "../ui/States";
import { Tabs } from "../ui/Tabs";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadDashboard } from "./api";
import { Emergencies, isOpenEmergency } from "./live/Emergencies";
import { LiveTab } from "./live/LiveTab";

const words = t.dispatch;

const OTHER_TABS: Record<Exclude<keyof typeof words.tabs, "live">, FunctionComponent> = {
  demand: onDemand(async () => (await import("./DemandTab")).DemandTab),
  replay: onDemand(async () => (await import("./ReplayTab")).ReplayTab),
  announcements: onDemand(async () => (await import("./AnnouncementsTab")).AnnouncementsTab),
  drivers: onDemand(async () => (await import("./staff/DriversTab")).DriversTab),
  payroll: onDemand(async () => (await import("./staff/PayrollTab")).PayrollTab),
  schedules: onDemand(async () => (await import("./schedules/SchedulesTab")).SchedulesTab),
  fleet: onDemand(async () => (await import("./FleetTab")).FleetTab),
};

const pathOf = (tab: string) => (tab === "live" ? "/dispatch" : `/dispatch/${tab}`);
const PAGES = Object.fromEntries(Object.entries(words.tabs).map(([tab, name]) => [pathOf(tab), name]));

export function DispatchPage() {
  const roles = overview.value?.account.roles;
  const isManager = roles?.includes("manager");
  if (isManager && config.value?.city?.timetables.length) return <Desk />;
  return (
    <Page title={words.title}>
      {!roles || !config.value ? (
        <AwaitingServer />
      ) : isManager ? (
        <Empty icon={CalendarOff} title={words.noTimetable} text={words.noTimetableText} />
      ) : (
        <Empty icon={Lock} title={words.onlyManagers} text={words.onlyManagersText} />
      )}
    </Page>
  );
}

/** The dashboard is followed on every tab, so that nothing urgent hides behind a form. */
function Desk() {
  const { path } = useLocation();
  const dashboard = usePushed("dispatch", loadDashboard);
  const emergencies = dashboard.data?.feedback.filter(isOpenEmergency) ?? [];
  const surges = dashboard.data?.routes.filter(({ surge }) => surge?.short).length ?? 0;
  const Tab = Object.entries(OTHER_TABS).find(([tab]) => pathOf(tab) === path)?.[1];
  useTitle(emergencies.length > 0 ? words.emergency.windowTitle : words.title);
  return (
    <div class="page dispatch">
      <Emergencies emergencies={emergencies} />
      <header>
        <h1>{words.title}</h1>
        <Tabs label={words.title} pages={PAGES} />
      </header>
      {Tab && surges > 0 && (
        <Notice tone="warning">
          {words.surge.elsewhere(surges)} <a href="/dispatch">{words.surge.show}</a>
        </Notice>
      )}
      {Tab ? (
        <Tab />
      ) : (
        <WhenLoaded loaded={dashboard}>{(data) => data && <LiveTab dashboard={data} />}</WhenLoaded>
      )}
    </div>
  );
}
