import { Navigation } from "lucide-preact";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { onDemand } from "../ui/on-demand";
import { JourneyCard } from "./JourneyCard";

export const area: Area = {
  routes: {
    "/go": onDemand(async () => (await import("./GoPage")).GoPage),
    "/journey": onDemand(async () => (await import("./JourneyPage")).JourneyPage),
    "/stops/:id": onDemand(async () => (await import("../stops/StopPage")).StopPage),
  },
  publicPages: { "/follow": onDemand(async () => (await import("./FollowPage")).FollowPage) },
  navigation: [
    {
      href: "/go",
      icon: Navigation,
      label: t.journeys.go,
      order: 10,
      primary: true,
      covers: ["/journey", "/stops"],
    },
  ],
  homeCards: [{ order: 10, Card: JourneyCard }],
};
