import { ListChecks, Route } from "lucide-preact";
import { useState } from "preact/hooks";
import type { OwnTrip, Party } from "../api/types";
import { t } from "../i18n";
import { formatCountdown } from "../i18n/format";
import { ItineraryFacts } from "../itinerary/ItineraryFacts";
import { ItineraryLegs } from "../itinerary/ItineraryLegs";
import { LegChain } from "../itinerary/ItinerarySummary";
import { clock } from "../itinerary/times";
import { describeMeans, MeansSheet } from "../journeys/MeansSheet";
import { OptionList } from "../journeys/OptionList";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { Failure, Loading, Notice } from "../ui/States";
import { useAction } from "../ui/use-action";
import { useLoaded } from "../ui/use-loaded";
import { partyCommands } from "./api";
import { Punctuality } from "./Punctuality";
import { ownMember } from "./use-party";

const words = t.trips;

export function OwnTripSection({ party, trip }: { party: Party; trip: OwnTrip }) {
  const [sheet, setSheet] = useState<"steps" | "options" | "means" | null>(null);
  const close = () => setSheet(null);
  const { itinerary, start, means } = trip;
  // What the party is told moves with every fix, so it is the fresher where there is any.
  const me = ownMember(party);
  const times = me?.eta ? me : trip;

  return (
    <Section title={words.yours}>
      {itinerary && times.leave_by ? (
        <List>
          <Row
            title={
              <span class="leave-by">
                {times.has_left ? words.onTheWay : t.travel.leaveBy(clock(times.leave_by))}{" "}
                {!times.has_left && <span class="hint">{formatCountdown(times.leave_by, now.value)}</span>}
              </span>
            }
            detail={
              <span class="trip-detail">
                <LegChain legs={itinerary.legs} />
                <Punctuality {...times} />
              </span>
            }
            onClick={() => setSheet("steps")}
          />
        </List>
      ) : (
        <Notice tone={start ? "warning" : "info"}>{start ? words.noWay : words.noStart}</Notice>
      )}
      {start && start.source !== "shared" && <Notice>{words.hidden[start.source]}</Notice>}
      <div class="button-row">
        {start && (
          <Button icon={ListChecks} small onClick={() => setSheet("options")}>
            {words.options}
          </Button>
        )}
        <Button icon={Route} small onClick={() => setSheet("means")}>
          {describeMeans(means)}
        </Button>
      </div>
      {sheet === "steps" && itinerary && (
        <Sheet lightDismiss title={words.yours} onClose={close}>
          <ItineraryLegs itinerary={itinerary} toName={party.destination_name} />
          <ItineraryFacts itinerary={itinerary} />
        </Sheet>
      )}
      {sheet === "options" && <OptionsSheet id={party.id} onClose={close} />}
      {sheet === "means" && (
        <MeansSheet
          title={words.means}
          means={means}
          onSave={partyCommands(party.id).setMeans}
          onClose={close}
        />
      )}
    </Section>
  );
}

function OptionsSheet({ id, onClose }: { id: string; onClose(): void }) {
  const { tripOptions, chooseTrip } = partyCommands(id);
  const { data, problem, retry } = useLoaded(id, tripOptions);
  const choosing = useAction();
  return (
    <Sheet lightDismiss title={words.options} onClose={onClose}>
      {choosing.problem && <Notice tone="danger">{choosing.problem.message}</Notice>}
      {problem && <Failure message={problem.message} onRetry={retry} />}
      {data && (
        <OptionList
          journeys={data}
          onChoose={({ option }) => choosing.run(() => chooseTrip(option).then(onClose))}
        />
      )}
      {!data && !problem && <Loading />}
    </Sheet>
  );
}
