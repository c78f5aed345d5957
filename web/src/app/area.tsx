import { Bell, ChartColumn, CircleUserRound, Smartphone } from "lucide-preact";
import { AccountPage } from "../account/AccountPage";
import { BeaconsPage } from "../beacons/BeaconsPage";
import { DevicesPage } from "../devices/DevicesPage";
import { t } from "../i18n";
import { InboxPage } from "../notices/InboxPage";
import { NoticeSettingsPage } from "../notices/NoticeSettingsPage";
import { PrivacyNoticePage } from "../privacy/PrivacyNoticePage";
import { ReportsPage } from "../reports/ReportsPage";
import { SecurityPage } from "../security/SecurityPage";
import { ResetPasswordPage, VerifyPage } from "../sign-in/LinkPages";
import { OpenIdCallbackPage } from "../sign-in/OpenIdCallbackPage";
import { onDemand } from "../ui/on-demand";
import type { Area } from "./areas";

/** The account, and what hangs on it. */
export const area: Area = {
  routes: {
    "/stats": onDemand(async () => (await import("../stats/StatsPage")).StatsPage),
    "/devices": DevicesPage,
    "/beacons": BeaconsPage,
    "/notices": InboxPage,
    "/notices/settings": NoticeSettingsPage,
    "/account": AccountPage,
    "/account/security": SecurityPage,
    "/account/reports": ReportsPage,
    "/admin/:tab?": onDemand(async () => (await import("../admin/AdminPage")).AdminPage),
  },
  publicPages: {
    "/privacy": PrivacyNoticePage,
    "/verify": VerifyPage,
    "/reset-password": ResetPasswordPage,
    "/openid/callback": OpenIdCallbackPage,
  },
  navigation: [
    { href: "/notices", icon: Bell, label: t.notices.title, order: 50 },
    { href: "/stats", icon: ChartColumn, label: t.stats.title, order: 70 },
    { href: "/devices", icon: Smartphone, label: t.devices.title, order: 80, covers: ["/beacons"] },
    { href: "/account", icon: CircleUserRound, label: t.account.title, order: 90, covers: ["/admin"] },
  ],
};
