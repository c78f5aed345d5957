import "./journeys.css";
import type { ActiveJourney } from "../api/types";
import { t } from "../i18n";
import { LineBadge } from "../itinerary/LineBadge";
import { clock } from "../itinerary/times";
import { instructionOf } from "./instruction";
import { isUnderWay } from "./stage";

/** The present step and the arrival, large enough for a glance. */
export function JourneyStatus({ journey }: { journey: ActiveJourney }) {
  const { title, line, detail } = instructionOf(journey);
  const { eta, stage } = journey.progress;
  return (
    <div class="journey-status">
      <div aria-live="polite">
        <p class="journey-step">{title}</p>
        {detail && (
          <p class="leg-title">
            {line && <LineBadge line={line} />}
            {detail}
          </p>
        )}
      </div>
      {stage !== "abandoned" && (
        <time dateTime={eta}>
          {isUnderWay(journey) ? t.journeys.arrival : t.journeys.arrivedAt}
          <strong>{clock(eta)}</strong>
        </time>
      )}
    </div>
  );
}
