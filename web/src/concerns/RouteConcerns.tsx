import "./concerns.css";
import { signal } from "@preact/signals";
import { Route, TriangleAlert } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { ActiveJourney, RouteConcern } from "../api/types";
import { t } from "../i18n";
import { startJourney } from "../journeys/api";
import { OptionList } from "../journeys/OptionList";
import { Button } from "../ui/Button";
import { Section } from "../ui/Page";
import { Notice } from "../ui/States";
import { showToast } from "../ui/Toast";
import { useAction } from "../ui/use-action";
import { useRefreshed } from "../ui/use-refreshed";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadAlternatives } from "./api";

const REFRESH_MS = 60_000;
const words = t.concerns;

/** The concerns that the traveller has chosen to live with. Any other is news. */
const accepted = signal<string[]>([]);

const idsOf = (concerns: RouteConcern[]) => concerns.map(({ id }) => id);

function ConcernList({ concerns }: { concerns: RouteConcern[] }) {
  return (
    <ul class="route-concerns">
      {concerns.map(({ id, title, message, places }) => (
        <li key={id}>
          <TriangleAlert aria-hidden />
          <p class="row-text">
            <strong>{title}</strong>
            <span class="concern-message">{message}</span>
            {places.length > 0 && <span>{words.at(places)}</span>}
          </p>
        </li>
      ))}
    </ul>
  );
}

const settingsLink = (
  <a class="hint" href="/concerns">
    {words.choose}
  </a>
);

export function OptionConcerns({ concerns }: { concerns: RouteConcern[] }) {
  useEffect(() => {
    accepted.value = idsOf(concerns);
  }, [concerns]);
  if (concerns.length === 0) return null;
  return (
    <Section title={words.count(concerns.length)} action={settingsLink}>
      <ConcernList concerns={concerns} />
    </Section>
  );
}

export function JourneyConcerns({ journey }: { journey: ActiveJourney }) {
  const { concerns } = journey;
  const news = idsOf(concerns)
    .filter((id) => !accepted.value.includes(id))
    .join();
  const list = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (news) list.current?.closest("section")?.scrollIntoView({ block: "start" });
  }, [news]);

  function accept(ids: string[]) {
    accepted.value = ids;
  }

  return (
    <Section title={words.count(concerns.length)} action={settingsLink}>
      <div ref={list} role="status">
        <ConcernList concerns={concerns} />
      </div>
      {news ? (
        <>
          <Alternatives journey={journey} />
          <Button small onClick={() => accept(idsOf(concerns))}>
            {words.keepRoute}
          </Button>
        </>
      ) : (
        <Button icon={Route} small onClick={() => accept([])}>
          {words.showAlternatives}
        </Button>
      )}
    </Section>
  );
}

function Alternatives({ journey: { concerns, progress, destination_name } }: { journey: ActiveJourney }) {
  const moved = `${progress.stage} ${progress.leg} ${progress.stop}`;
  const loaded = useRefreshed(idsOf(concerns).join(), loadAlternatives, REFRESH_MS, moved);
  const taking = useAction();
  return (
    <WhenLoaded loaded={loaded}>
      {(journeys) =>
        journeys.itineraries.length === 0 ? (
          <Notice>{words.noAlternative}</Notice>
        ) : (
          <>
            <h3 class="alternatives-title">{words.alternatives}</h3>
            {taking.problem && <Notice tone="danger">{taking.problem.message}</Notice>}
            <OptionList
              journeys={{ ...journeys, reason: null }}
              onChoose={(chosen) =>
                taking.run(async () => {
                  await startJourney(chosen.option, destination_name);
                  accepted.value = idsOf(chosen.concerns);
                  showToast(words.rerouted);
                })
              }
            />
          </>
        )
      }
    </WhenLoaded>
  );
}
