import { Coffee } from "lucide-preact";
import { t } from "../i18n";
import { LegChain } from "../itinerary/ItinerarySummary";
import { clock, durationOf } from "../itinerary/times";
import { facts, List, Row } from "../ui/List";
import { Badge } from "../ui/States";
import { byStart } from "./dates";
import { type Day, entryIcon, entryTone, type Opening, spanOf, tripIcon } from "./day";
import { EntryMarks } from "./EntryMarks";
import type { Entry, Trip } from "./types";
import { clocks, lateness, tripTitle } from "./wording";
import { w } from "./words";

function placesOf({ travel, location }: Entry): string | null | undefined {
  return travel ? facts(w.longHaul[travel.by], w.trip.to(travel.to.name ?? "")) : location?.name;
}

/** A day from top to bottom, with each trip before the appointment that it leads to. */
export function DayList({ day, onEntry, onTrip }: Opening & { day: Day }) {
  const entries = day.entries.map((entry) => ({
    start: entry.start,
    row: (
      <Row
        key={entry.id}
        lead={<Lead icon={entryIcon(entry)} tone={entryTone(entry)} />}
        title={entry.title}
        detail={facts(entry.all_day || entry.lodging ? w.fields.all_day : clocks(entry), placesOf(entry))}
        badge={<EntryMarks entry={entry} day={day} />}
        onClick={() => onEntry(entry)}
      />
    ),
  }));
  const trips = day.trips.flatMap((trip) => {
    const row = <TripRow key={`trip ${trip.id}`} trip={trip} onClick={() => onTrip(trip)} />;
    const start = spanOf(trip)?.start;
    return start ? [{ start, row }] : [];
  });
  const breaks = day.breaks.map((pause) => ({
    start: pause.start,
    row: (
      <Row
        key={pause.start}
        lead={<Lead icon={Coffee} tone="tone-break" />}
        title={pause.name}
        detail={clocks(pause)}
      />
    ),
  }));
  const rows = [...trips, ...entries, ...breaks].sort(byStart);
  if (rows.length === 0) return <p class="muted">{day.isKnown ? w.nothingPlanned : w.sync.notHere}</p>;
  return <List>{rows.map(({ row }) => row)}</List>;
}

export function Lead({ icon: Icon, tone }: { icon: typeof Coffee; tone: string }) {
  return (
    <span class={`row-icon toned ${tone}`}>
      <Icon aria-hidden />
    </span>
  );
}

export function TripRow({ trip, onClick }: { trip: Trip; onClick(): void }) {
  const itinerary = trip.chosen?.itinerary;
  return (
    <Row
      lead={<Lead icon={tripIcon(trip)} tone="tone-trip" />}
      title={
        itinerary ? facts(t.travel.leaveBy(clock(itinerary.depart_at)), durationOf(itinerary)) : w.trip.noWay
      }
      detail={
        <span class="trip-line">
          {itinerary?.legs.some(({ service }) => service) && <LegChain legs={itinerary.legs} />}
          {tripTitle(trip)}
        </span>
      }
      badge={trip.late_s > 0 && <Badge tone="warning">{lateness(trip)}</Badge>}
      onClick={onClick}
    />
  );
}
