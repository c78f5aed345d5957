import "./concerns.css";
import { TriangleAlert } from "lucide-preact";
import type { Area } from "../app/areas";
import { t } from "../i18n";
import { isUnderWay } from "../journeys/stage";
import { facts } from "../ui/List";
import { onDemand } from "../ui/on-demand";

const onRoutes = () => import("./RouteConcerns");
const OptionConcerns = onDemand(async () => (await onRoutes()).OptionConcerns, { quiet: true });
const JourneyConcerns = onDemand(async () => (await onRoutes()).JourneyConcerns, { quiet: true });

export const area: Area = {
  routes: { "/concerns": onDemand(async () => (await import("./ConcernsPage")).ConcernsPage) },
  navigation: [{ href: "/concerns", icon: TriangleAlert, label: t.concerns.title, order: 44 }],
  slots: {
    itinerarySummary: ({ itinerary: { concerns } }) =>
      concerns?.length ? (
        <span class="with-icon option-concerns">
          <TriangleAlert aria-hidden />
          <span>
            <strong>{t.concerns.count(concerns.length)}</strong> ·{" "}
            {facts(...concerns.map(({ title }) => title))}
          </span>
        </span>
      ) : null,
    itineraryDetails: ({ itinerary: { concerns } }) =>
      concerns ? <OptionConcerns concerns={concerns} /> : null,
    activeJourney: ({ journey }) =>
      isUnderWay(journey) && journey.concerns.length > 0 ? <JourneyConcerns journey={journey} /> : null,
  },
};
