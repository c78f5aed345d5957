import "./journeys.css";
import { RouteOff } from "lucide-preact";
import type { JourneyOption, Journeys } from "../api/types";
import { lookUp, t } from "../i18n";
import { ItinerarySummary } from "../itinerary/ItinerarySummary";
import { Empty, Notice } from "../ui/States";

interface OptionListProps {
  journeys: Journeys;
  onChoose(option: JourneyOption, index: number): void;
  /** The pointer or the focus has come to an option. */
  onPoint?(index: number): void;
}

/** The planner's answer: its options, and why there are none, or none by transit. */
export function OptionList({ journeys: { itineraries, reason }, onChoose, onPoint }: OptionListProps) {
  const why = reason ? (lookUp(t.journeys.reasons, reason.code) ?? reason.detail) : undefined;
  if (itineraries.length === 0) return <Empty icon={RouteOff} title={t.journeys.noOptions} text={why} />;
  return (
    <>
      {why && <Notice>{why}</Notice>}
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
    </>
  );
}
