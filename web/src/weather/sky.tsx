import {
  Cloud,
  CloudDrizzle,
  CloudFog,
  CloudHail,
  CloudLightning,
  CloudRain,
  CloudRainWind,
  CloudSnow,
  CloudSun,
  Haze,
  type LucideIcon,
  Sun,
  Thermometer,
  Wind,
} from "lucide-preact";
import type { Weather } from "../api/types";
import { t } from "../i18n";
import { formatNumber } from "../i18n/format";
import { facts } from "../ui/List";

const ICONS: Record<Weather["sky"], LucideIcon> = {
  unknown: Thermometer,
  clear: Sun,
  partly_cloudy: CloudSun,
  cloudy: Cloud,
  windy: Wind,
  haze: Haze,
  fog: CloudFog,
  drizzle: CloudDrizzle,
  rain: CloudRain,
  heavy_rain: CloudRainWind,
  freezing_rain: CloudHail,
  snow: CloudSnow,
  thunderstorm: CloudLightning,
};

export function SkyIcon({ weather }: { weather: Weather }) {
  const Icon = ICONS[weather.sky];
  return <Icon aria-hidden />;
}

export function temperatureOf({ temperature_c }: Weather): string | null {
  // Adding zero turns the -0 of a slight frost into 0.
  return temperature_c === null ? null : `${formatNumber(Math.round(temperature_c) + 0)} °C`;
}

export function describeSky(weather: Weather): string {
  return facts(t.weather.skies[weather.sky], temperatureOf(weather));
}

export function describeRain({ rain_percent, rain_mm, rain_likely }: Weather): string {
  return facts(
    rain_percent ? t.weather.rainChance(rain_percent) : rain_likely && t.weather.rainLikely,
    !!rain_mm && t.weather.rainAmount(formatNumber(rain_mm, 1)),
  );
}
