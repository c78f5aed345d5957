import type { Area } from "../app/areas";
import { onDemand } from "../ui/on-demand";

export const area: Area = {
  routes: {
    "/calendar/preferences": onDemand(async () => (await import("./PreferencesPage")).PreferencesPage),
    "/calendar/breaks": onDemand(async () => (await import("./BreaksPage")).BreaksPage),
    "/calendar/tags": onDemand(async () => (await import("./TagsPage")).TagsPage),
  },
};
