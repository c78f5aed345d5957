import { Link2Off } from "lucide-preact";
import { useState } from "preact/hooks";
import type { ActiveJourney } from "../api/types";
import { t } from "../i18n";
import { formatDuration, formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { Copyables } from "../ui/Copyable";
import { Form } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { revokeJourneyLink, shareJourney } from "./api";
import { isUnderWay } from "./stage";

const words = t.journeys.share;
const LIFETIMES = {
  arrival: words.afterArrival,
  ...Object.fromEntries(
    [15, 60, 240, 1440].map((minutes) => [`${minutes} min`, formatDuration(minutes * 60)]),
  ),
};

/** Null unless a link works now. */
export function sharedUntil({ shared_until }: ActiveJourney): string | null {
  return shared_until && Date.parse(shared_until) > now.value ? shared_until : null;
}

export function ShareSheet({ journey, onClose }: { journey: ActiveJourney; onClose(): void }) {
  const [url, setUrl] = useState<string | null>(null);
  const until = sharedUntil(journey);

  async function create(lifetime: string) {
    setUrl((await shareJourney(Number.parseInt(lifetime, 10) || null)).url);
  }

  return (
    <Sheet title={words.title} onClose={onClose}>
      <p>{words.about}</p>
      {url && <Copyables values={[{ label: words.link, value: url }]} />}
      {until && (
        <>
          <Notice>
            {words.until(formatMoment(until, timeZone.value, now.value))}{" "}
            {url ? words.shownOnce : words.replaces}
          </Notice>
          <Button icon={Link2Off} onClick={() => revokeJourneyLink().then(onClose)}>
            {words.revoke}
          </Button>
        </>
      )}
      {!url && isUnderWay(journey) && (
        <Form submit={words.create} onSubmit={(value) => create(value("expires_in_min"))}>
          <Select label={words.lasts} name="expires_in_min" options={LIFETIMES} initial="arrival" />
        </Form>
      )}
    </Sheet>
  );
}
