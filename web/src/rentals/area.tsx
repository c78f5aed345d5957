import { Bike } from "lucide-preact";
import type { Area } from "../app/areas";
import { hasFeed } from "../feeds/configured";
import { t } from "../i18n";
import { onDemand } from "../ui/on-demand";

export const area: Area = {
  routes: { "/rentals": onDemand(async () => (await import("./RentalsPage")).RentalsPage) },
  navigation: [
    { href: "/rentals", icon: Bike, label: t.rentals.title, order: 42, shown: () => hasFeed("gbfs") },
  ],
};
