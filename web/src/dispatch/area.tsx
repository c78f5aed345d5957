import { RadioTower } from "lucide-preact";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { onDemand } from "../ui/on-demand";

export const area: Area = {
  routes: { "/dispatch/:tab?": onDemand(async () => (await import("./DispatchPage")).DispatchPage) },
  navigation: [
    { href: "/dispatch", icon: RadioTower, label: t.dispatch.title, order: 37, roles: ["manager"] },
  ],
};
