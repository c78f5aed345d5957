import "./journeys.css";
import { RouteOff } from "lucide-preact";
import { config } from "../api/config";
import type { JourneyOption, Journeys } from "../api/types";
import { Slot } from "../app/areas";
import { t } from "../i18n";
import { ItinerarySummary } from "../itinerary/ItinerarySummary";
import { ZoneNote } from "../itinerary/ZoneNote";
import { Empty, Notice } from "../ui/States";
import { explain } from "./reasons";

interface OptionListProps {
  journeys: Journeys;
  onChoose(option: JourneyOption, index: number): void;
  /** The pointer or the focus has come to an option. */
  onPoint?(index: number): void;
}

/** The planner's answer: its options, and why there are none, or none by transit. */
export function OptionList({ journeys, onChoose, onPoint }: OptionListProps) {
  const { itineraries, reason } = journeys;
  const why = reason ? explain(reason, config.value?.city?.timetables ?? []) : undefined;
  if (itineraries.length === 0) return <Empty icon={RouteOff} title={t.journeys.noOptions} text={why} />;
  return (
    <>
      {why && <Notice>{why}</Notice>}
      <ZoneNote at={itineraries[0]?.depart_at} />
      <ul class="list" aria-label={t.journeys.options}>
        {itineraries.map((option, index) => (
          <li key={index} class="row">
            <button
              type="button"
              class="row-main"
              onClick={() => onChoose(option, index)}
              onFocus={() => onPoint?.(index)}
              onPointerEnter={() => onPoint?.(index)}
            >
              <ItinerarySummary itinerary={option} />
            </button>
          </li>
        ))}
      </ul>
      <Slot name="belowOptions" props={{ journeys }} />
    </>
  );
}
