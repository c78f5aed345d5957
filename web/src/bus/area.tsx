import { BusFront } from "lucide-preact";
import { config } from "../api/config";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { withQuery } from "../nearby/use-centre";
import { LinkButton } from "../ui/Button";
import { onDemand } from "../ui/on-demand";
import { openRequest, useRiding } from "./riding";

const hasTimetable = () => Boolean(config.value?.city?.timetables.length);
const RequestCard = onDemand(async () => (await import("./RequestStatus")).RequestCard, { quiet: true });

function OpenRequest() {
  const { data, refresh } = useRiding();
  const request = openRequest(data);
  return request && <RequestCard request={request} onChange={refresh} />;
}

export const area: Area = {
  routes: { "/bus": onDemand(async () => (await import("./BusPage")).BusPage) },
  navigation: [{ href: "/bus", icon: BusFront, label: t.bus.title, order: 35, shown: hasTimetable }],
  homeCards: [{ order: 12, Card: () => (hasTimetable() ? <OpenRequest /> : null) }],
  slots: {
    stop: ({ stop }) =>
      stop.is_station ? null : (
        <LinkButton small icon={BusFront} href={withQuery("/bus", { stop: stop.id })}>
          {t.bus.requestHere}
        </LinkButton>
      ),
  },
};
