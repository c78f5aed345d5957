import type { ActiveJourney, Line } from "../api/types";
import { t } from "../i18n";
import { clock } from "../itinerary/times";

interface Instruction {
  title: string;
  /** The ride that is next, or under way. */
  line?: Line;
  detail?: string;
}

/** What the traveller is to do now. */
export function instructionOf({ itinerary, progress, destination_name }: ActiveJourney): Instruction {
  const words = t.journeys.now;
  const leg = itinerary.legs[progress.leg];
  if (progress.stage === "arrived") return { title: words.arrived };
  if (progress.stage === "abandoned" || !leg) return { title: words.ended };

  const ride = itinerary.legs.slice(progress.leg).find(({ service }) => service);
  const line = ride?.service ?? undefined;
  const boarding = { line, detail: ride && words.leaves(ride.from.name ?? "", clock(ride.depart_at)) };
  const isLast = progress.leg === itinerary.legs.length - 1;
  const next = leg.to.name ?? (isLast ? (destination_name ?? t.plan.destination) : null);
  switch (progress.stage) {
    case "not_started":
      return { title: t.travel.leaveBy(clock(itinerary.depart_at)), ...boarding };
    case "waiting":
      return { title: words.waitAt(leg.from.name ?? ""), ...boarding };
    case "moving":
      return {
        title: next ? words.head(t.travel.legModes[leg.mode], next) : t.travel.legModes[leg.mode],
        ...boarding,
      };
    case "riding": {
      const left = progress.stops_left ?? 1;
      return {
        title: words.rideTo(next ?? ""),
        line,
        detail: left > 1 ? words.stopsLeft(left) : words.nextStop,
      };
    }
  }
}
