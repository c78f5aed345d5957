import { House } from "lucide-preact";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { HomePage } from "./HomePage";

export const area: Area = {
  routes: { "/": HomePage },
  navigation: [{ href: "/", icon: House, label: t.home.title, order: 0, primary: true }],
};
