import { ChevronRight } from "lucide-preact";
import { Fragment } from "preact";
import type { Itinerary, Leg } from "../api/types";
import { Slot } from "../app/areas";
import { t } from "../i18n";
import { formatCo2, formatDay, formatDistance, formatMoney } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { facts } from "../ui/List";
import { LineBadge, MODE_ICONS } from "./LineBadge";
import { clock, durationOf, LiveMark } from "./times";

/** One option at a glance. It has only inline elements, so that it may stand in a button or a link. */
export function ItinerarySummary({ itinerary }: { itinerary: Itinerary }) {
  const { legs, depart_at, arrive_at, fare, co2_g, walk_m, estimated } = itinerary;
  const day = formatDay(depart_at, timeZone.value, now.value);
  const ride = legs.find(({ service }) => service);
  return (
    <span class="itinerary-summary">
      <span class="itinerary-head">
        <LegChain legs={legs} />
        <strong class="itinerary-duration">{durationOf(itinerary)}</strong>
      </span>
      <span>
        <strong>
          {facts(
            day !== t.time.today && day,
            t.travel.leaveBy(clock(depart_at)),
            t.travel.arrive(clock(arrive_at)),
          )}
        </strong>
      </span>
      {ride && (
        <span class="hint">
          {facts(
            t.journeys.now.leaves(ride.from.name ?? "", clock(ride.depart_at)),
            ride.delay_s === null && t.travel.timetabled,
          )}{" "}
          <LiveMark delayS={ride.delay_s} />
        </span>
      )}
      <span class="hint">
        {facts(
          fare ? formatMoney(fare) : t.travel.fareUnknown,
          walk_m > 0 && t.travel.walking(formatDistance(walk_m)),
          co2_g !== null && co2_g > 0 && t.travel.co2(formatCo2(co2_g)),
          estimated && t.travel.estimate,
        )}
      </span>
      <Slot name="itinerarySummary" props={{ itinerary }} />
    </span>
  );
}

export function LegChain({ legs }: { legs: Leg[] }) {
  return (
    <span class="leg-chain">
      {legs.map((leg, index) => {
        const Icon = MODE_ICONS[leg.mode];
        return (
          <Fragment key={index}>
            {index > 0 && <ChevronRight class="leg-joint" aria-hidden />}
            {leg.service ? (
              <LineBadge line={leg.service} />
            ) : (
              <Icon role="img" aria-label={t.travel.legModes[leg.mode]} />
            )}
          </Fragment>
        );
      })}
    </span>
  );
}
