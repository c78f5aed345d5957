import { BellRing, Navigation, Share2, X } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ActiveJourney, Notice as InboxNotice } from "../api/types";
import { AwaitingServer } from "../app/AwaitingServer";
import { Slot } from "../app/areas";
import { t } from "../i18n";
import { ItineraryFacts } from "../itinerary/ItineraryFacts";
import { clock } from "../itinerary/times";
import { overview } from "../live/me";
import { useMeUpdate } from "../live/use-live";
import { BackgroundNotice } from "../location/BackgroundNotice";
import { now } from "../time/clock";
import { Button, LinkButton } from "../ui/Button";
import { Page } from "../ui/Page";
import { ConfirmSheet } from "../ui/Sheet";
import { Empty, Notice } from "../ui/States";
import { endJourney } from "./api";
import { journeyTitle } from "./JourneyCard";
import { JourneyScreen } from "./JourneyScreen";
import { ShareSheet, sharedUntil } from "./ShareSheet";
import { isUnderWay } from "./stage";

/** A browser at rest sends a fix every thirty seconds. */
const GPS_SILENT_MS = 90_000;
const URGENT_KINDS = ["journey_get_off", "journey_change"];

export function JourneyPage() {
  const journey = overview.value?.journey;
  if (journey) return <OwnJourney journey={journey} />;
  return (
    <Page title={t.journeys.yours}>
      {overview.value ? (
        <Empty icon={Navigation} title={t.journeys.noneTitle} text={t.journeys.noneText}>
          <PlanLink />
        </Empty>
      ) : (
        <AwaitingServer />
      )}
    </Page>
  );
}

function PlanLink() {
  return (
    <LinkButton href="/go" tone="primary">
      {t.journeys.plan}
    </LinkButton>
  );
}

function OwnJourney({ journey }: { journey: ActiveJourney }) {
  const [sheet, setSheet] = useState<"share" | "end" | null>(null);
  const close = () => setSheet(null);
  const { location, estimated_at } = journey.progress;
  const underWay = isUnderWay(journey);
  const silent = !location || now.value - Date.parse(location.at) > GPS_SILENT_MS;
  const shared = sharedUntil(journey);

  return (
    <>
      <JourneyScreen
        title={journeyTitle(journey.destination_name)}
        journey={journey}
        alert={underWay && <UrgentNotice key={journey.itinerary.depart_at} />}
        footer={
          <>
            <ItineraryFacts itinerary={journey.itinerary} />
            {underWay && <BackgroundNotice />}
          </>
        }
      >
        {underWay && silent && <Notice>{t.journeys.noGps(clock(estimated_at))}</Notice>}
        <div class="button-row">
          {(underWay || shared) && (
            <Button icon={Share2} small onClick={() => setSheet("share")}>
              {shared ? t.journeys.share.on : t.journeys.share.title}
            </Button>
          )}
          {underWay ? (
            <Button icon={X} small onClick={() => setSheet("end")}>
              {t.journeys.end.confirm}
            </Button>
          ) : (
            <PlanLink />
          )}
        </div>
        <Slot name="activeJourney" props={{ journey }} />
      </JourneyScreen>
      {sheet === "share" && <ShareSheet journey={journey} onClose={close} />}
      {sheet === "end" && <ConfirmSheet question={t.journeys.end} onConfirm={endJourney} onClose={close} />}
    </>
  );
}

/** A call to get off or change. It stays until that leg is over, or it is dismissed. */
function UrgentNotice() {
  const [heard, setHeard] = useState<{ notice: InboxNotice; leg?: number } | null>(null);
  const currentLeg = () => overview.value?.journey?.progress.leg;
  useMeUpdate<InboxNotice>("notice", (notice) => {
    if (URGENT_KINDS.includes(notice.kind)) setHeard({ notice, leg: currentLeg() });
  });
  if (currentLeg() !== heard?.leg || !heard) return null;
  return (
    <div class="journey-alert">
      <BellRing aria-hidden />
      <p class="row-text">
        <strong>{heard.notice.title}</strong>
        {heard.notice.body}
      </p>
      <Button icon={X} tone="quiet" label={t.common.close} onClick={() => setHeard(null)} />
    </div>
  );
}
