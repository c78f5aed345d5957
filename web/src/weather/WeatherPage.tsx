import "./weather.css";
import { CloudOff } from "lucide-preact";
import { useLocation } from "preact-iso";
import type { Place, Weather } from "../api/types";
import { StaleNotice } from "../feeds/Stale";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { clock } from "../itinerary/times";
import { parseInstant } from "../journeys/search-link";
import { timeZone } from "../live/me";
import { CentreField, WithCentre } from "../nearby/CentreField";
import { useCentre } from "../nearby/use-centre";
import { now } from "../time/clock";
import { List } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { Empty } from "../ui/States";
import { WhenLoaded } from "../ui/WhenLoaded";
import { useForecast } from "./api";
import { describeRain, SkyIcon, temperatureOf } from "./sky";
import { Credits } from "./WeatherRows";

const words = t.weather;

export function WeatherPage() {
  const centre = useCentre("/weather");
  const at = parseInstant(useLocation().query.at ?? "");
  return (
    <Page title={words.title}>
      <CentreField label={words.place} centre={centre} />
      <WithCentre centre={centre}>{(place) => <PlaceForecast place={place} at={at} />}</WithCentre>
    </Page>
  );
}

function PlaceForecast({ place, at }: { place: Place; at?: string }) {
  return (
    <WhenLoaded loaded={useForecast(place, at)}>
      {({ weather, hours, freshness, credits }) =>
        !weather && hours.length === 0 ? (
          <Empty icon={CloudOff} title={words.noneTitle} text={words.noneText} />
        ) : (
          <>
            <StaleNotice what={words.title} freshness={freshness} />
            {weather && (
              <div class={weather.bad ? "card weather-now bad-weather" : "card weather-now"}>
                <SkyIcon weather={weather} />
                <p class="row-text">
                  {at ? formatMoment(at, timeZone.value, now.value) : words.now}
                  <strong>{temperatureOf(weather)}</strong>
                  <span>{words.skies[weather.sky]}</span>
                  <span>{describeRain(weather)}</span>
                </p>
              </div>
            )}
            {hours.length > 0 && (
              <Section title={words.hours}>
                <List>
                  {hours.map((hour) => (
                    <Hour key={hour.at} weather={hour} />
                  ))}
                </List>
              </Section>
            )}
            <div>
              <Credits credits={credits} />
              <p class="hint credit">{words.privacy}</p>
            </div>
          </>
        )
      }
    </WhenLoaded>
  );
}

function Hour({ weather }: { weather: Weather }) {
  return (
    <li class={weather.rain_likely ? "row weather-hour wet" : "row weather-hour"}>
      <time dateTime={weather.at}>{clock(weather.at)}</time>
      <SkyIcon weather={weather} />
      <span class="row-text">
        {words.skies[weather.sky]}
        <span class="hint">{describeRain(weather)}</span>
      </span>
      <strong>{temperatureOf(weather)}</strong>
    </li>
  );
}
