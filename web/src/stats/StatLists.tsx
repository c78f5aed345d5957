import { Bluetooth, Route } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Stats } from "../api/types";
import { t } from "../i18n";
import { formatClock, formatDistance, formatDuration, formatMoment, formatNumber } from "../i18n/format";
import { overview, timeZone } from "../live/me";
import { distanceM, formatPoint } from "../map/geo";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";

const FIRST_ROWS = 5;
const MORE_ROWS = 25;
const HOME_RADIUS_M = 100;

export function Trips({ trips }: Pick<Stats, "trips">) {
  return (
    <LongList
      title={t.stats.trips}
      items={trips.toSorted((a, b) => Date.parse(b.start) - Date.parse(a.start))}
    >
      {({ start, end, distance_m, moving_s }) => (
        <Row
          key={start}
          icon={Route}
          title={facts(formatDistance(distance_m), formatDuration(moving_s))}
          detail={t.time.span(
            formatMoment(start, timeZone.value, now.value),
            formatClock(end, timeZone.value),
          )}
        />
      )}
    </LongList>
  );
}

/** Numbered as on the history map. */
export function Places({ places }: Pick<Stats, "places">) {
  const home = overview.value?.account.home;
  return (
    <LongList title={t.stats.places} items={places}>
      {(place, index) => (
        <Row
          key={place.first_at}
          lead={<span class="row-icon">{index + 1}</span>}
          title={home && distanceM(home, place) < HOME_RADIUS_M ? t.account.home : formatPoint(place)}
          detail={facts(
            formatDuration(place.stayed_s),
            t.stats.visits(place.visits),
            formatMoment(place.last_at, timeZone.value, now.value),
          )}
        />
      )}
    </LongList>
  );
}

export function BeaconStats({ beacons }: Pick<Stats, "beacons">) {
  // Stats pushed earlier may carry a name that has changed since.
  const registered = overview.value?.beacons ?? [];
  return (
    <LongList title={t.beacons.title} items={beacons}>
      {({ id, name, near_s, pings, expected_pings }) => (
        <Row
          key={id}
          icon={Bluetooth}
          title={registered.find((beacon) => beacon.id === id)?.name ?? name}
          detail={facts(
            t.stats.near(formatDuration(near_s)),
            t.stats.pingsOf(formatNumber(pings), formatNumber(expected_pings)),
          )}
        />
      )}
    </LongList>
  );
}

interface LongListProps<Item> {
  title: string;
  items: Item[];
  children(item: Item, index: number): VNode;
}

function LongList<Item>({ title, items, children: row }: LongListProps<Item>) {
  const [shown, setShown] = useState(FIRST_ROWS);
  if (items.length === 0) return null;
  return (
    <Section title={title}>
      <List>{items.slice(0, shown).map(row)}</List>
      {items.length > shown && (
        <Button tone="quiet" onClick={() => setShown(shown + MORE_ROWS)}>
          {t.common.showMore}
        </Button>
      )}
    </Section>
  );
}
