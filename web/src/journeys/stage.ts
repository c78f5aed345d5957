import type { ActiveJourney } from "../api/types";

export function isUnderWay(journey: ActiveJourney | null | undefined): journey is ActiveJourney {
  return !!journey && !["arrived", "abandoned"].includes(journey.progress.stage);
}
