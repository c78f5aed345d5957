import { t } from "../i18n";
import { overview } from "../live/me";
import { Section } from "../ui/Page";
import { JourneyStatus } from "./JourneyStatus";
import { isUnderWay } from "./stage";

export function JourneyCard() {
  const journey = overview.value?.journey;
  if (!isUnderWay(journey)) return null;
  return (
    <Section title={journeyTitle(journey.destination_name)}>
      <a class="journey-card" href="/journey">
        <JourneyStatus journey={journey} />
      </a>
    </Section>
  );
}

export function journeyTitle(destination: string | null): string {
  return destination ? t.journeys.to(destination) : t.journeys.yours;
}
