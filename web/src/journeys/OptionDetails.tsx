import { ArrowLeft, Navigation, Star } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import type { JourneyOption, Place } from "../api/types";
import { t } from "../i18n";
import { ItineraryFacts } from "../itinerary/ItineraryFacts";
import { ItineraryLegs } from "../itinerary/ItineraryLegs";
import { ItinerarySummary } from "../itinerary/ItinerarySummary";
import { overview } from "../live/me";
import { SavePlaceSheet } from "../places/SavedPlaces";
import { Button, LinkButton } from "../ui/Button";
import { startJourney } from "./api";
import { isUnderWay } from "./stage";

interface OptionDetailsProps {
  option: JourneyOption;
  from: Place | undefined;
  to: Place;
  back: string;
}

export function OptionDetails({ option, from, to, back }: OptionDetailsProps) {
  const { route } = useLocation();
  const [saving, setSaving] = useState(false);
  const start = () => startJourney(option.option, to.name).then(() => route("/journey"));
  return (
    <>
      <ItinerarySummary itinerary={option} />
      <div class="option-actions">
        <LinkButton icon={ArrowLeft} href={back} label={t.journeys.allOptions} />
        <Button icon={Navigation} tone="primary" onClick={start}>
          {isUnderWay(overview.value?.journey) ? t.journeys.startInstead : t.journeys.start}
        </Button>
        <Button icon={Star} label={t.places.add} onClick={() => setSaving(true)} />
      </div>
      <ItineraryLegs itinerary={option} fromName={from?.name ?? t.places.here} toName={to.name} />
      <ItineraryFacts itinerary={option} />
      {saving && <SavePlaceSheet saved={{ place: to }} onClose={() => setSaving(false)} />}
    </>
  );
}
