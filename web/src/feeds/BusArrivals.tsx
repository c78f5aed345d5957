import "./feeds.css";
import { Accessibility, Radio } from "lucide-preact";
import type { LineArrivals } from "../api/types";
import { t } from "../i18n";
import { formatDuration } from "../i18n/format";
import { now } from "../time/clock";
import { List } from "../ui/List";
import { Section } from "../ui/Page";
import { useRefreshed } from "../ui/use-refreshed";
import { WhenLoaded } from "../ui/WhenLoaded";
import { loadBusArrivals } from "./api";
import { StaleNotice } from "./Stale";

/** As often as LTA updates them. */
const REFRESH_MS = 20_000;
const words = t.feeds.buses;

export function BusArrivals({ code }: { code: string }) {
  return (
    <Section title={words.title}>
      <WhenLoaded loaded={useRefreshed(code, () => loadBusArrivals(code), REFRESH_MS)}>
        {({ lines, ...freshness }) => (
          <>
            <StaleNotice what={words.title} freshness={freshness} />
            {lines.length > 0 ? (
              <List>
                {lines.map(({ line, arrivals }, index) => (
                  <li key={index} class="row bus-arrivals">
                    <strong>{line}</strong>
                    {arrivals.map((arrival, order) => (
                      <Arrival key={order} {...arrival} />
                    ))}
                  </li>
                ))}
              </List>
            ) : (
              !freshness.stale && <p class="hint">{words.none}</p>
            )}
            <p class="hint credit">{words.credit}</p>
          </>
        )}
      </WhenLoaded>
    </Section>
  );
}

function Arrival({ at, live, load, wheelchair }: LineArrivals["arrivals"][number]) {
  const seconds = (Date.parse(at) - now.value) / 1000;
  return (
    <span class="row-text">
      <time class={live ? "with-icon live" : "with-icon"} dateTime={at}>
        {live && <Radio role="img" aria-label={words.live} />}
        {seconds < -60 ? words.gone : seconds < 60 ? words.due : formatDuration(seconds - (seconds % 60))}
        {wheelchair && <Accessibility role="img" aria-label={t.travel.accessible} />}
      </time>
      <span class="hint">{live ? load && words.loads[load] : t.travel.timetabled}</span>
    </span>
  );
}
