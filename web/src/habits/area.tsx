import type { Area } from "../app/areas";
import { onDemand } from "../ui/on-demand";

export const area: Area = {
  routes: { "/habits": onDemand(async () => (await import("./HabitsPage")).HabitsPage) },
};
