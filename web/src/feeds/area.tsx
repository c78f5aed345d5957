import type { Area } from "../app/areas";
import { t } from "../i18n";
import { onDemand } from "../ui/on-demand";
import { hasFeed } from "./configured";
import { StaleNotice } from "./Stale";

/** What the sign at a bus stop in Singapore says. */
const LTA_STOP_CODE = /^\d{5}$/;

const BusArrivals = onDemand(async () => (await import("./BusArrivals")).BusArrivals, { quiet: true });

export const area: Area = {
  adminTabs: [
    { name: "feeds", label: t.feeds.title, Tab: onDemand(async () => (await import("./FeedsTab")).FeedsTab) },
  ],
  slots: {
    stop: ({ stop: { code } }) =>
      hasFeed("lta") && code && LTA_STOP_CODE.test(code) ? <BusArrivals code={code} /> : null,
    belowOptions: ({ journeys }) => <StaleNotice what={t.feeds.liveTimes} freshness={journeys.live} />,
  },
};
