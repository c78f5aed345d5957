import { CalendarDays } from "lucide-preact";
import type { Area } from "../app/areas";
import { translated } from "../i18n";
import { meSnapshots } from "../live/me";
import { onDemand } from "../ui/on-demand";

const calendarPage = () => import("./CalendarPage");

// The page is fetched with the first connection, so that it opens offline without having been visited.
let started = false;
meSnapshots.subscribe((snapshots) => {
  if (snapshots === 0 || started) return;
  started = true;
  Promise.all([import("./offline/keep-up"), calendarPage()]).then(([{ keepUp }]) => keepUp(), console.warn);
});

export const area: Area = {
  routes: {
    "/calendar": onDemand(async () => (await calendarPage()).CalendarPage),
    "/calendar/sources": onDemand(async () => (await import("./SourcesPage")).SourcesPage),
  },
  navigation: [
    {
      href: "/calendar",
      icon: CalendarDays,
      label: translated({ en: "Calendar", it: "Calendario", "zh-Hans": "日历" }),
      order: 20,
      primary: true,
      covers: ["/habits"],
    },
  ],
  homeCards: [
    { order: 20, Card: onDemand(async () => (await import("./NextCard")).NextCard, { quiet: true }) },
  ],
};
