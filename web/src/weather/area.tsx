import { CloudSun } from "lucide-preact";
import type { Area } from "../app/areas";
import { hasFeed } from "../feeds/configured";
import { t } from "../i18n";
import { isUnderWay } from "../journeys/stage";
import { onDemand } from "../ui/on-demand";

const hasWeather = () => hasFeed("open-meteo", "nea");

const rows = () => import("./WeatherRows");
const quiet = { quiet: true };
const WeatherRow = onDemand(async () => (await rows()).WeatherRow, quiet);
const HomeWeather = onDemand(async () => (await rows()).HomeWeather, quiet);
const OptionWeather = onDemand(async () => (await rows()).OptionWeather, quiet);
const OptionCredits = onDemand(async () => (await rows()).OptionCredits, quiet);

export const area: Area = {
  routes: { "/weather": onDemand(async () => (await import("./WeatherPage")).WeatherPage) },
  navigation: [{ href: "/weather", icon: CloudSun, label: t.weather.title, order: 46, shown: hasWeather }],
  homeCards: [{ order: 60, Card: () => (hasWeather() ? <HomeWeather /> : null) }],
  slots: {
    itinerarySummary: ({ itinerary: { weather } }) => (weather ? <OptionWeather weather={weather} /> : null),
    itineraryDetails: ({ itinerary: { weather, legs, arrive_at } }) => {
      const end = legs.at(-1)?.to;
      return weather && end ? <WeatherRow point={end} name={end.name} at={arrive_at} /> : null;
    },
    belowOptions: ({ journeys }) => {
      const option = journeys.itineraries.find(({ weather }) => weather);
      const end = option?.legs.at(-1)?.to;
      return option && end ? <OptionCredits point={end} at={option.arrive_at} /> : null;
    },
    activeJourney: ({ journey }) => {
      const end = journey.itinerary.legs.at(-1)?.to;
      if (!end || !hasWeather() || !isUnderWay(journey)) return null;
      return <WeatherRow point={end} name={journey.destination_name} at={journey.progress.eta} />;
    },
    party: ({ party: { status, destination, destination_name, arrive_by } }) =>
      hasWeather() && status === "active" ? (
        <WeatherRow point={destination} name={destination_name} at={arrive_by} />
      ) : null,
  },
};
