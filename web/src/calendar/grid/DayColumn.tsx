import { Coffee, Pin } from "lucide-preact";
import { t } from "../../i18n";
import { legColour } from "../../itinerary/colours";
import { lineName } from "../../itinerary/LineBadge";
import { clock, durationOf } from "../../itinerary/times";
import { timeZone } from "../../live/me";
import { now } from "../../time/clock";
import type { LocalDate } from "../../time/zoned";
import { facts } from "../../ui/List";
import { DAY_MIN, minuteOn, type Span } from "../dates";
import { type Day, entryTone, mainLeg, type Opening, spanOf, tripIcon } from "../day";
import { EntryMarks } from "../EntryMarks";
import { today } from "../offline/agenda";
import type { Entry } from "../types";
import { clocks, dayName, lateness, tripTitle } from "../wording";
import { w } from "../words";
import { type Extent, inLanes } from "./lanes";

/** What a line of text needs. */
const LEAST_MIN = 15;
const TWO_LINES_MIN = 35;
const SLOT_MIN = 30;
const KEYBOARD_SLOT_MIN = 9 * 60;

interface DayColumnProps extends Opening {
  day: Day;
  draggedId: string | undefined;
  onFree(date: LocalDate, minute: number): void;
  onGrab(event: PointerEvent, entry: Entry): void;
}

const percent = (share: number) => `${share * 100}%`;
const placed = ({ from, to }: Extent) => ({
  top: percent(from / DAY_MIN),
  height: percent((to - from) / DAY_MIN),
});

export function DayColumn({ day, draggedId, onFree, onGrab, onEntry, onTrip }: DayColumnProps) {
  const { date } = day;
  const minute = (at: string) => Math.min(Math.max(minuteOn(date, at, timeZone.value), 0), DAY_MIN);

  /** A trip to an appointment grows upwards, so that the appointment does not cover it. */
  function extent({ start, end }: Span, upwards = false): Extent {
    const [from, to] = [minute(start), minute(end)];
    if (upwards) return { from: Math.max(0, Math.min(from, to - LEAST_MIN)), to: Math.max(to, LEAST_MIN) };
    return {
      from: Math.min(from, DAY_MIN - LEAST_MIN),
      to: Math.min(DAY_MIN, Math.max(to, from + LEAST_MIN)),
    };
  }

  function pickFree({ offsetY, detail, currentTarget }: MouseEvent) {
    const pointed = (offsetY / (currentTarget as Element).clientHeight) * DAY_MIN;
    onFree(date, detail === 0 ? KEYBOARD_SLOT_MIN : Math.floor(pointed / SLOT_MIN) * SLOT_MIN);
  }

  const breaks = day.breaks.map((pause) => ({
    ...extent(pause),
    block: (
      <a key={pause.start} class="grid-break" href="/calendar/breaks" style={placed(extent(pause))}>
        <Coffee aria-hidden />
        <span>{pause.name}</span>
        <span class="grid-clocks">{clocks(pause)}</span>
      </a>
    ),
  }));

  const trips = day.trips.flatMap((trip) => {
    const span = spanOf(trip);
    if (!span) return [];
    const [Icon, where] = [tripIcon(trip), extent(span, trip.due !== null)];
    const leg = mainLeg(trip);
    const lines =
      trip.chosen?.itinerary.legs.flatMap(({ service }) => (service ? lineName(service) : [])) ?? [];
    const summary = trip.chosen
      ? facts(
          lateness(trip),
          t.travel.leaveBy(clock(span.start)),
          durationOf(trip.chosen.itinerary),
          lines.join(" › "),
        )
      : w.trip.noWay;
    const block = (
      <button
        key={`trip ${trip.id}`}
        type="button"
        class={trip.chosen && trip.late_s <= 0 ? "grid-trip" : "grid-trip late"}
        style={{ ...placed(where), "--way": leg && legColour(leg) }}
        title={facts(tripTitle(trip), summary)}
        aria-label={facts(tripTitle(trip), summary)}
        onClick={() => onTrip(trip)}
      >
        <Icon aria-hidden />
        {trip.pick === "pinned" && <Pin aria-hidden />}
        <span class="in-day">{summary}</span>
        <span class="in-week">
          {trip.chosen ? facts(clock(span.start), durationOf(trip.chosen.itinerary)) : summary}
        </span>
      </button>
    );
    return [{ ...where, block }];
  });

  const appointments = inLanes(day.entries.map((entry) => ({ ...extent(entry), entry }))).map(
    ({ entry, lane, lanes, ...where }) => ({
      ...where,
      block: (
        <button
          key={entry.id}
          type="button"
          class={[
            "grid-entry",
            entryTone(entry),
            where.to - where.from < TWO_LINES_MIN ? "short" : "",
            entry.pending ? "pending" : "",
            entry.id === draggedId ? "dragged" : "",
          ].join(" ")}
          style={{
            ...placed(where),
            left: percent(lane / lanes),
            width: `calc(${percent(1 / lanes)} - 6px)`,
          }}
          title={facts(entry.title, clocks(entry), entry.location?.name)}
          onClick={() => onEntry(entry)}
          onPointerDown={entry.invitation ? undefined : (event) => onGrab(event, entry)}
        >
          <strong>
            <span>{entry.title}</span>
            <EntryMarks entry={entry} day={day} />
          </strong>
          <span>{clocks(entry)}</span>
          <span>{entry.location?.name}</span>
          {!entry.invitation && <i class="grid-handle" />}
        </button>
      ),
    }),
  );

  // In the order of the day, for the keyboard and screen readers.
  const blocks = [...breaks, ...trips, ...appointments].sort((a, b) => a.from - b.from);
  return (
    <section class={day.isKnown ? "grid-day" : "grid-day unknown"} aria-label={dayName(date)}>
      <button type="button" class="grid-free" aria-label={w.newOn(dayName(date))} onClick={pickFree} />
      {blocks.map(({ block }) => block)}
      {date === today.value && <NowLine date={date} />}
    </section>
  );
}

function NowLine({ date }: { date: LocalDate }) {
  const minute = minuteOn(date, new Date(now.value).toISOString(), timeZone.value);
  return <div class="grid-now" style={{ top: percent(minute / DAY_MIN) }} />;
}
