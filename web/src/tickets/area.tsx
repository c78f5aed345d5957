import { Ticket } from "lucide-preact";
import type { Area } from "../app/areas";
import { translated } from "../i18n";
import { onDemand } from "../ui/on-demand";

export const area: Area = {
  routes: { "/tickets/:tab?": onDemand(async () => (await import("./TicketsPage")).TicketsPage) },
  navigation: [
    {
      href: "/tickets",
      icon: Ticket,
      label: translated({ en: "Tickets", it: "Biglietti", "zh-Hans": "车票" }),
      order: 48,
    },
  ],
};
