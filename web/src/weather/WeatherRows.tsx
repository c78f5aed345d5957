import "./weather.css";
import { config } from "../api/config";
import type { Forecast, JourneyOption, Point } from "../api/types";
import { staleness } from "../feeds/Stale";
import { t } from "../i18n";
import { clock } from "../itinerary/times";
import { overview } from "../live/me";
import { nearQuery, withQuery } from "../nearby/use-centre";
import { facts, List, Row } from "../ui/List";
import { useForecast } from "./api";
import { describeRain, describeSky, SkyIcon } from "./sky";

const words = t.weather;

export function Credits({ credits }: Pick<Forecast, "credits">) {
  if (credits.length === 0) return null;
  return (
    <p class="hint credit weather-credits">
      {words.credit}{" "}
      {credits.map((credit) =>
        // Its licence asks for a link.
        credit.startsWith("Open-Meteo") ? (
          <a key={credit} href="https://open-meteo.com/" target="_blank" rel="noopener noreferrer">
            {credit}
          </a>
        ) : (
          <span key={credit}>{credit}</span>
        ),
      )}
    </p>
  );
}

interface WeatherRowProps {
  point: Point;
  name?: string | null;
  /** The time of arrival there. Without it, now. */
  at?: string;
  headed?: boolean;
}

/** A side matter on another screen, so it shows nothing until there is a forecast. */
export function WeatherRow({ point, name, at, headed }: WeatherRowProps) {
  const { data } = useForecast(point, at);
  if (!data?.weather) return null;
  const { weather, freshness, hours } = data;
  const rain = !at && !weather.rain_likely && hours.find(({ rain_likely }) => rain_likely);
  return (
    <section class="weather-row" aria-label={words.title}>
      {headed && <h2>{words.title}</h2>}
      <List>
        <Row
          lead={
            <span class={weather.bad ? "row-icon bad-weather" : "row-icon"}>
              <SkyIcon weather={weather} />
            </span>
          }
          title={describeSky(weather)}
          detail={facts(
            at ? words.atDestination(clock(at)) : name,
            rain ? words.rainFrom(clock(rain.at)) : describeRain(weather),
            staleness(freshness),
          )}
          href={withQuery("/weather", { ...nearQuery({ ...point, name }), at })}
        />
      </List>
      <Credits {...data} />
    </section>
  );
}

export function HomeWeather() {
  const [home, centre] = [overview.value?.account.home, config.value?.city?.centre];
  if (home) return <WeatherRow headed point={home} name={t.places.home} />;
  return centre ? <WeatherRow headed point={centre} name={t.nearby.cityCentre} /> : null;
}

/** One line in the summary of an option. */
export function OptionWeather({ weather }: { weather: NonNullable<JourneyOption["weather"]> }) {
  return (
    <span class={weather.bad ? "with-icon option-weather bad" : "with-icon option-weather"}>
      <SkyIcon weather={weather} />
      {words.onArrival(describeSky(weather))}
    </span>
  );
}

/** Options carry their weather, but not whom it is from. */
export function OptionCredits({ point, at }: { point: Point; at: string }) {
  return <Credits credits={useForecast(point, at).data?.credits ?? []} />;
}
