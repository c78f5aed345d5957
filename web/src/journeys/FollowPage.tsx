import { Link2Off } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { Problem } from "../api/problem";
import { Brand } from "../app/Brand";
import { t } from "../i18n";
import { clock } from "../itinerary/times";
import { timeZone } from "../live/me";
import { LinkButton } from "../ui/Button";
import { facts } from "../ui/List";
import { Page } from "../ui/Page";
import { Empty, Loading, Notice } from "../ui/States";
import { loadSharedJourney } from "./api";
import { JourneyScreen } from "./JourneyScreen";

const POLL_MS = 5_000;
const words = t.journeys.follow;

type Shared = Awaited<ReturnType<typeof loadSharedJourney>>;

/** The last answer stays through a failure. Polling ends when the link does. */
function useSharedJourney(token: string) {
  const [state, setState] = useState<{ journey?: Shared; problem?: Problem }>({});

  useEffect(() => {
    let wanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    async function poll() {
      const news: typeof state = await loadSharedJourney(token).then(
        (journey) => ({ journey, problem: undefined }),
        (error) => ({ problem: Problem.from(error) }),
      );
      if (!wanted) return;
      setState((old) => ({ ...old, ...news }));
      if (news.journey !== null) timer = setTimeout(poll, POLL_MS);
    }
    setState({});
    poll();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [token]);

  return state;
}

export function FollowPage() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const read = () => setHash(location.hash);
    addEventListener("hashchange", read);
    return () => removeEventListener("hashchange", read);
  }, []);
  const { journey, problem } = useSharedJourney(hash.slice(1));
  const trouble = problem && <Notice tone="danger">{problem.message}</Notice>;

  return (
    <div class="follow">
      <header>
        <Brand />
        <LinkButton href="/" small>
          {t.common.openApp}
        </LinkButton>
      </header>
      <main>
        {journey ? (
          <JourneyScreen title={words.of(journey.username)} journey={journey}>
            {trouble}
            <p class="hint">
              {facts(
                journey.destination_name && t.journeys.to(journey.destination_name),
                journey.progress.location ? words.seen(clock(journey.progress.location.at)) : words.notSeen,
                words.estimated(clock(journey.progress.estimated_at)),
                timeZone.value,
              )}
            </p>
          </JourneyScreen>
        ) : (
          <Page title={words.title}>
            {journey === null ? (
              <Empty icon={Link2Off} title={words.goneTitle} text={words.goneText} />
            ) : (
              trouble || <Loading />
            )}
          </Page>
        )}
      </main>
    </div>
  );
}
