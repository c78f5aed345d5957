import { Navigation, Pin, RouteOff, Sparkles, ThumbsDown, ThumbsUp } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { t } from "../i18n";
import { ItineraryFacts } from "../itinerary/ItineraryFacts";
import { ItineraryLegs } from "../itinerary/ItineraryLegs";
import { ItinerarySummary } from "../itinerary/ItinerarySummary";
import { drawItinerary } from "../itinerary/itinerary-map";
import { clock } from "../itinerary/times";
import { MapView } from "../map/MapView";
import type { LocalDate } from "../time/zoned";
import { Button, LinkButton } from "../ui/Button";
import { facts } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Badge, Empty, Loading, Notice } from "../ui/States";
import { chooseOption, clearChoice, startTrip } from "./api";
import { known, outdate, today } from "./offline/agenda";
import { isOffline } from "./offline/outbox";
import type { Trip, TripOption } from "./types";
import { endName, lateness, moment, tripTitle } from "./wording";
import { w } from "./words";

export function TripSheet({ date, id, onClose }: { date: LocalDate; id: string; onClose(): void }) {
  const plan = known.value.plans[date];
  const trip = plan?.trips.find((trip) => trip.id === id);
  return (
    <Sheet lightDismiss title={trip ? tripTitle(trip) : w.trip.title} onClose={onClose}>
      {trip ? <TripOptions trip={trip} /> : plan ? <p>{w.trip.gone}</p> : <Loading />}
    </Sheet>
  );
}

export function StartButton({ trip }: { trip: Trip }) {
  const { route } = useLocation();
  return (
    <Button icon={Navigation} tone="primary" onClick={() => startTrip(trip).then(() => route("/journey"))}>
      {t.journeys.start}
    </Button>
  );
}

/** The fare is what is left to pay after the person's tickets, and the CO₂ their own share. */
function priced({ itinerary, cost, co2_g }: TripOption) {
  return { ...itinerary, fare: cost, co2_g };
}

function TripOptions({ trip }: { trip: Trip }) {
  const { chosen, pick } = trip;
  const options = chosen ? [chosen, ...trip.alternatives] : trip.alternatives;
  const [viewedId, setViewedId] = useState<string | null>(null);
  const viewed = options.find(({ id }) => id === viewedId) ?? options[0];
  if (!viewed)
    return (
      <Empty icon={RouteOff} title={w.trip.noWay} text={w.trip.noWayText}>
        <LinkButton href="/calendar/preferences">{w.menu.preferences}</LinkButton>
      </Empty>
    );

  const drawn = drawItinerary(viewed.itinerary, endName(trip.to));
  const isPinned = viewed === chosen && pick === "pinned";
  const choose = (pinned: boolean) => chooseOption(trip, viewed.id, pinned).then(outdate);
  return (
    <>
      <p class="muted">{facts(w.trip.from(endName(trip.from)), trip.due && w.trip.due(moment(trip.due)))}</p>
      {trip.missed && <Notice tone="warning">{w.trip.missed(clock(trip.missed))}</Notice>}
      {trip.late_s > 0 && <Notice tone="warning">{lateness(trip)}</Notice>}
      {trip.pin_problem && <Notice tone="warning">{w.trip.pinProblems[trip.pin_problem]}</Notice>}
      {drawn.focus.length > 0 && !isOffline.value && (
        <MapView inScrollingPage label={w.trip.map} {...drawn} />
      )}
      <ul class="list" aria-label={t.journeys.options}>
        {options.map((option) => (
          <li key={option.id} class="row trip-option">
            <button
              type="button"
              class="row-main"
              aria-pressed={option === viewed}
              onClick={() => setViewedId(option.id)}
            >
              <ItinerarySummary itinerary={priced(option)} />
              <Reasons option={option} />
              {option === chosen && <Badge tone="good">{w.trip.picks[pick]}</Badge>}
            </button>
            {option === viewed && (
              <div class="button-row">
                {option !== chosen && (
                  <Button tone="primary" onClick={() => choose(false)}>
                    {w.trip.choose}
                  </Button>
                )}
                {option === chosen && trip.date === today.value && <StartButton trip={trip} />}
                <Button icon={Pin} onClick={() => choose(!isPinned)}>
                  {isPinned ? w.trip.unpin : w.trip.pin}
                </Button>
              </div>
            )}
          </li>
        ))}
      </ul>
      <p class="hint">{w.trip.pinHint}</p>
      {pick !== "suggested" && (
        <Button icon={Sparkles} onClick={() => clearChoice(trip).then(outdate)}>
          {w.trip.clear}
        </Button>
      )}
      <ItineraryLegs itinerary={viewed.itinerary} fromName={endName(trip.from)} toName={endName(trip.to)} />
      <ItineraryFacts itinerary={priced(viewed)} />
    </>
  );
}

function Reasons({ option: { reasons_for, reasons_against } }: { option: TripOption }) {
  const worded = (reasons: typeof reasons_for) => facts(...reasons.map((reason) => w.reasons[reason]));
  return (
    <>
      {reasons_for.length > 0 && (
        <span class="with-icon reasons-for">
          <ThumbsUp role="img" aria-label={w.trip.inFavour} />
          {worded(reasons_for)}
        </span>
      )}
      {reasons_against.length > 0 && (
        <span class="with-icon warned">
          <ThumbsDown role="img" aria-label={w.trip.against} />
          {worded(reasons_against)}
        </span>
      )}
    </>
  );
}
