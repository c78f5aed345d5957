import { Users } from "lucide-preact";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { JoinPage } from "./JoinPage";
import { NextParties, PartiesPage } from "./PartiesPage";
import { PartyPage } from "./PartyPage";

export const area: Area = {
  routes: { "/parties": PartiesPage, "/parties/:id": PartyPage, "/join/:pin": JoinPage },
  navigation: [
    { href: "/parties", icon: Users, label: t.parties.title, order: 30, primary: true, covers: ["/join"] },
  ],
  homeCards: [{ order: 30, Card: NextParties }],
};
