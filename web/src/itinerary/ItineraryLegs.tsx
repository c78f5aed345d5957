import "./legs.css";
import { ExternalLink } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Itinerary, Leg, Progress } from "../api/types";
import { t } from "../i18n";
import { formatDistance, formatDuration } from "../i18n/format";
import { stopLink } from "../places/stop-link";
import { session } from "../session/session";
import { facts } from "../ui/List";
import { legColour } from "./colours";
import { LineBadge, MODE_ICONS } from "./LineBadge";
import { clock, durationOf, LiveMark, StopTime } from "./times";

interface LegsProps {
  itinerary: Itinerary;
  /** Names for the ends, which the planner knows only as points. */
  fromName?: string | null;
  toName?: string | null;
  /** Highlights where the traveller is. */
  progress?: Progress;
}

export function ItineraryLegs({ itinerary: { legs }, fromName, toName, progress }: LegsProps) {
  const last = legs.at(-1);
  const underWay = progress && !["arrived", "abandoned"].includes(progress.stage) ? progress : undefined;
  const list = useRef<HTMLOListElement>(null);

  useEffect(() => {
    if (!underWay || underWay.stage === "not_started") return;
    const marked = list.current?.querySelectorAll("[aria-current]") ?? [];
    marked[marked.length - 1]?.scrollIntoView({ block: "center" });
  }, [underWay?.stage, underWay?.leg, underWay?.stop]);

  return (
    <ol ref={list} class="legs card" aria-label={t.travel.steps}>
      {legs.map((leg, index) => {
        const current = underWay?.leg === index;
        const name = leg.from.name ?? (index === 0 ? (fromName ?? t.travel.start) : t.travel.changeHere);
        const atFirstStop = current && (underWay.stage === "waiting" || underWay.stop === 0);
        const alights = leg.service && legs[index + 1]?.service;
        return (
          <li key={index} aria-current={current ? "step" : undefined}>
            <Waypoint
              at={leg.depart_at}
              place={leg.from}
              name={name}
              delayS={leg.delay_s}
              here={atFirstStop}
            />
            <div class={leg.mode === "walk" ? "leg on-foot" : "leg"} style={{ borderColor: legColour(leg) }}>
              {leg.service ? (
                <Ride
                  leg={leg}
                  service={leg.service}
                  current={current}
                  reached={current ? underWay.stop : null}
                />
              ) : (
                <StreetLeg leg={leg} />
              )}
              {alights && <p class="hint">{t.travel.getOffAt(leg.to.name ?? "", clock(leg.arrive_at))}</p>}
            </div>
          </li>
        );
      })}
      {last && (
        <li>
          <Waypoint at={last.arrive_at} place={last.to} name={last.to.name ?? toName ?? t.plan.destination} />
        </li>
      )}
    </ol>
  );
}

interface WaypointProps {
  at: string;
  place: Leg["from"];
  name: string;
  delayS?: number | null;
  /** The traveller is at this stop. */
  here?: boolean;
}

function Waypoint({ at, place, name, delayS = null, here }: WaypointProps) {
  return (
    <p class="waypoint" aria-current={here ? "location" : undefined}>
      <StopTime at={at} delayS={delayS} />
      <span>
        {place.stop_id && session.value ? (
          <a href={stopLink(place.stop_id)}>{name}</a>
        ) : (
          <strong>{name}</strong>
        )}
        {place.platform && <span class="hint"> {t.travel.platform(place.platform)}</span>}
      </span>
    </p>
  );
}

interface RideProps {
  leg: Leg;
  service: NonNullable<Leg["service"]>;
  current: boolean;
  /** The last stop reached, where 1 is the first intermediate one. */
  reached: number | null;
}

function Ride({ leg, service, current, reached }: RideProps) {
  const length = facts(t.travel.stops(leg.intermediate_stops.length + 1), durationOf(leg));
  return (
    <>
      <p class="leg-title">
        <LineBadge line={service} />
        {service.headsign && t.travel.towards(service.headsign)}
      </p>
      <p class="hint">
        {facts(
          leg.wait_s < 60 ? t.travel.shortWait : t.travel.wait(formatDuration(leg.wait_s)),
          service.headway_s !== null && t.travel.every(formatDuration(service.headway_s)),
          leg.delay_s === null && t.travel.timetabled,
          service.wheelchair && t.travel.accessible,
        )}{" "}
        <LiveMark delayS={leg.delay_s} />
      </p>
      {leg.intermediate_stops.length === 0 ? (
        <p class="hint">{length}</p>
      ) : (
        <details open={current}>
          <summary class="hint">{length}</summary>
          <ol class="calls">
            {leg.intermediate_stops.map(({ stop, arrive_at }, index) => (
              <li key={index} aria-current={reached === index + 1 ? "location" : undefined}>
                <time dateTime={arrive_at}>{clock(arrive_at)}</time>
                {stop.name}
              </li>
            ))}
          </ol>
        </details>
      )}
    </>
  );
}

function StreetLeg({ leg }: { leg: Leg }) {
  const { mode, rental, parking } = leg;
  const Icon = MODE_ICONS[mode];
  return (
    <>
      <p class="leg-title">
        <Icon aria-hidden />
        {facts(t.travel.legModes[mode], durationOf(leg), formatDistance(leg.distance_m))}
      </p>
      {leg.estimated && <p class="hint">{t.travel.straightLine}</p>}
      {rental && <p class="hint">{facts(rental.operator, t.travel.available(rental.available))}</p>}
      {rental?.url?.startsWith("https://") && (
        <a class="with-icon" href={rental.url} target="_blank" rel="noopener noreferrer">
          {t.travel.rentFrom(rental.operator)}
          <ExternalLink aria-hidden />
        </a>
      )}
      {parking && (
        <p class="hint">
          {parking.available === null ? t.travel.parkUnknown : t.travel.park(parking.available)}
        </p>
      )}
    </>
  );
}
