import "./calendar.css";
import { t } from "../i18n";
import { formatCountdown } from "../i18n/format";
import { LegChain } from "../itinerary/ItinerarySummary";
import { clock, durationOf } from "../itinerary/times";
import { isUnderWay } from "../journeys/stage";
import { overview, timeZone } from "../live/me";
import { now } from "../time/clock";
import { addDays } from "../time/zoned";
import { LinkButton } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Badge } from "../ui/States";
import { Lead } from "./DayList";
import { dateOf } from "./dates";
import { entryIcon, entryTone } from "./day";
import { known, today } from "./offline/agenda";
import { entries } from "./offline/outbox";
import { StartButton } from "./TripSheet";
import type { Trip } from "./types";
import { lateness, tripTitle, when } from "./wording";
import { w } from "./words";

const DAYS_AHEAD = 7;

/** What is next, and when to leave for it. */
export function NextCard() {
  const next = entries.value.find((it) => !it.all_day && !it.lodging && Date.parse(it.start) > now.value);
  const date = next && dateOf(next.start, timeZone.value);
  if (!next || !date || date > addDays(today.value, DAYS_AHEAD)) return null;
  // When the next appointment needs no trip, the time to leave is that of a later one.
  const trip = known.value.plans[date]?.trips.find(
    (trip) => trip.id === next.id || Date.parse(trip.leave_by ?? "") > Date.parse(next.start),
  );
  return (
    <Section title={w.next}>
      <List>
        {entries.value
          .filter(({ id }) => id === next.id || id === trip?.id)
          .map((entry) => (
            <Row
              key={entry.id}
              lead={<Lead icon={entryIcon(entry)} tone={entryTone(entry)} />}
              title={entry.title}
              detail={facts(when(entry), entry.location?.name)}
              href={`/calendar?date=${date}&view=day`}
            />
          ))}
        {trip && <Leaving trip={trip} />}
      </List>
    </Section>
  );
}

function Leaving({ trip }: { trip: Trip }) {
  const itinerary = trip.chosen?.itinerary;
  const canStart = itinerary && trip.date === today.value && !isUnderWay(overview.value?.journey);
  return (
    <li class="row leaving">
      <p class="leaving-time">
        <strong>{itinerary ? t.travel.leaveBy(clock(itinerary.depart_at)) : w.trip.noWay}</strong>
        {itinerary && <span class="muted">{formatCountdown(itinerary.depart_at, now.value)}</span>}
        {trip.late_s > 0 && <Badge tone="warning">{lateness(trip)}</Badge>}
      </p>
      {itinerary && (
        <p class="trip-line">
          <LegChain legs={itinerary.legs} />
          {facts(
            trip.id === "home" && tripTitle(trip),
            durationOf(itinerary),
            t.travel.arrive(clock(itinerary.arrive_at)),
          )}
        </p>
      )}
      <div class="button-row">
        {canStart && <StartButton trip={trip} />}
        <LinkButton href={`/calendar?date=${trip.date}&view=day&trip=${trip.id}`}>
          {t.journeys.options}
        </LinkButton>
      </div>
    </li>
  );
}
