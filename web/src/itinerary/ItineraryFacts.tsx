import "./legs.css";
import type { Itinerary } from "../api/types";
import { Slot } from "../app/areas";
import { t } from "../i18n";
import { formatCo2, formatDay, formatDistance, formatMoment, formatMoney } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { clock } from "./times";

/** What an option costs in money, effort and carbon, with what other areas know about it. */
export function ItineraryFacts({ itinerary }: { itinerary: Itinerary }) {
  const { fare, co2_g, walk_m, unsheltered_walk_m, arrive_at, arrive_at_if_missed: ifMissed } = itinerary;
  const day = (at: string) => formatDay(at, timeZone.value, now.value);
  const missed =
    ifMissed &&
    (day(ifMissed) === day(arrive_at) ? clock(ifMissed) : formatMoment(ifMissed, timeZone.value, now.value));
  const rows = [
    [t.travel.fare, fare ? formatMoney(fare) : t.travel.unknown],
    [t.travel.walkingTitle, t.travel.unsheltered(formatDistance(walk_m), formatDistance(unsheltered_walk_m))],
    [t.travel.co2Title, co2_g === null ? t.travel.unknown : formatCo2(co2_g)],
    ...(missed ? [[t.travel.ifMissed, t.travel.arrive(missed)]] : []),
  ];
  return (
    <>
      <Slot name="itineraryDetails" props={{ itinerary }} />
      <dl class="itinerary-facts card">
        {rows.map(([name, value]) => (
          <div key={name}>
            <dt class="hint">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <Co2Credit />
    </>
  );
}

export function Co2Credit() {
  return <p class="hint credit">{t.travel.co2Credit}</p>;
}
