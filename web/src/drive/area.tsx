import { IdCard } from "lucide-preact";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { onDemand } from "../ui/on-demand";
import { driving } from "./driving";

const ShiftCard = onDemand(async () => (await import("./Shifts")).ShiftCard, { quiet: true });

export const area: Area = {
  routes: { "/drive": onDemand(async () => (await import("./DrivePage")).DrivePage) },
  navigation: [{ href: "/drive", icon: IdCard, label: t.drive.title, order: 36, roles: ["driver"] }],
  homeCards: [{ order: 8, Card: () => driving.value && <ShiftCard driving={driving.value} /> }],
};
