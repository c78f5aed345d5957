import { useState } from "preact/hooks";
import type { Stats } from "../api/types";
import { t } from "../i18n";
import { formatDate, formatDistance, formatDuration, formatNumber } from "../i18n/format";
import { Segmented } from "../ui/Choice";
import { Section } from "../ui/Page";
import { BarChart, type Scale } from "./BarChart";
import { type DayRange, datesOf, dayCount } from "./range";

/** Beyond this the bars would be thinner than a pixel, so empty days are left out. */
const MAX_DAYS_SHOWN = 366;

type Measure = keyof typeof t.stats.measures;

const SCALES: Record<Measure, Scale> = {
  distance_m: { unit: 1, format: formatDistance },
  moving_s: { unit: 60, format: formatDuration },
  fixes: { unit: 1, format: formatNumber },
  pings: { unit: 1, format: formatNumber },
};

export function Charts({ stats, range }: { stats: Stats; range: DayRange }) {
  const [measure, setMeasure] = useState<Measure>(
    stats.distance_m === 0 && stats.pings > 0 ? "pings" : "distance_m",
  );
  const byDate = new Map(stats.days.map((day) => [day.date, day]));
  const everyDay = dayCount(range) <= MAX_DAYS_SHOWN;
  const days = (everyDay ? datesOf(range) : [...byDate.keys()]).map((date) => ({
    label: formatDate(date, everyDay ? {} : { year: "numeric" }),
    value: byDate.get(date)?.[measure] ?? 0,
  }));
  const hours = stats.hours.map((hour) => ({
    label: `${String(hour.hour).padStart(2, "0")}:00`,
    value: hour[measure],
  }));

  return (
    <Section title={t.stats.activity}>
      <Segmented label={t.stats.measure} options={t.stats.measures} value={measure} onChange={setMeasure} />
      <div class="columns">
        {dayCount(range) > 1 && <BarChart title={t.stats.byDay} bars={days} scale={SCALES[measure]} />}
        <BarChart title={t.stats.byHour} bars={hours} scale={SCALES[measure]} />
      </div>
    </Section>
  );
}
