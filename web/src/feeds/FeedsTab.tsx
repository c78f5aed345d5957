import "./feeds.css";
import { Rss } from "lucide-preact";
import type { FeedHealth } from "../api/types";
import { t } from "../i18n";
import { formatAge, formatCountdown } from "../i18n/format";
import { now } from "../time/clock";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Badge, Empty, Notice } from "../ui/States";
import { useRefreshed } from "../ui/use-refreshed";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadFeedsHealth } from "./api";

const REFRESH_MS = 5_000;
const words = t.feeds;

export function FeedsTab() {
  return (
    <WhenLoaded loaded={useRefreshed("feeds", loadFeedsHealth, REFRESH_MS)}>
      {({ feeds, matched_trips, unmatched_trips }) =>
        feeds.length === 0 ? (
          <Empty icon={Rss} title={words.noneTitle} text={words.noneText} />
        ) : (
          <>
            {matched_trips + unmatched_trips > 0 && (
              <Notice tone={unmatched_trips > matched_trips ? "warning" : "info"}>
                {words.matched(matched_trips, unmatched_trips)}
              </Notice>
            )}
            {feeds.map(({ name, kind, parts }) => (
              <Section key={name} title={name} action={<code class="muted">{kind}</code>}>
                <List>
                  {parts.length === 0 && <Row title={words.notAsked} detail={words.notAskedHint} />}
                  {parts.map((part) => (
                    <PartRow key={part.name} {...part} />
                  ))}
                </List>
              </Section>
            ))}
          </>
        )
      }
    </WhenLoaded>
  );
}

function PartRow({
  name,
  stale,
  read_at,
  next_try_at,
  failures,
  problem,
  notes,
  items,
}: FeedHealth["parts"][number]) {
  const state = failures > 0 ? "failing" : stale ? "stale" : "working";
  const isAwaited = next_try_at !== null && Date.parse(next_try_at) > now.value;
  return (
    <Row
      title={name}
      detail={
        <>
          {facts(
            read_at ? words.read(formatAge(read_at, now.value)) : words.neverRead,
            items > 0 && words.items(items),
            failures > 0 && words.failures(failures),
            isAwaited && words.nextTry(untilNextTry(next_try_at)),
          )}
          {problem && <span class="feed-note problem">{problem}</span>}
          {notes.map((note) => (
            <span key={note} class="feed-note">
              {note}
            </span>
          ))}
        </>
      }
      badge={<Badge tone={state === "working" ? "good" : "warning"}>{words.states[state]}</Badge>}
    />
  );
}

/** Many feeds are read several times a minute, which a countdown in minutes would call "now". */
function untilNextTry(at: string): string {
  const seconds = Math.ceil((Date.parse(at) - now.value) / 1000);
  return seconds < 60 ? t.time.within(t.units.seconds(seconds)) : formatCountdown(at, now.value);
}
