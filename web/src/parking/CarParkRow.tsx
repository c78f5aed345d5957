import "./parking.css";
import {
  Accessibility,
  Ban,
  Check,
  CircleQuestionMark,
  ClockFading,
  type LucideIcon,
  Star,
  TriangleAlert,
  Zap,
} from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { CarPark } from "../api/types";
import { staleness } from "../feeds/Stale";
import { t } from "../i18n";
import { formatAge, formatDistance, formatMoney, formatNumber } from "../i18n/format";
import { type QueryChange, withQuery } from "../nearby/use-centre";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, Row } from "../ui/List";
import { setFavourite } from "./api";
import { type Level, type Lots, levelOf } from "./lots";
import { lengthOf, type Stay } from "./stay";

const words = t.parking;
const LEVEL_ICONS: Record<Level, LucideIcon> = {
  free: Check,
  few: TriangleAlert,
  full: Ban,
  unknown: CircleQuestionMark,
};

export const nameOf = (park: CarPark) => park.name ?? words.unnamed;

export function carParkLink(id: string, query: QueryChange = {}): string {
  return withQuery(`/parking/${encodeURIComponent(id)}`, query);
}

export function describeLots({ available, capacity }: Lots): string {
  if (available === null) return facts(words.availabilityUnknown, capacity !== null && words.lots(capacity));
  return capacity === null ? words.free(available) : words.freeOf(available, capacity);
}

/** When the counts were last confirmed, and whether that is too long ago. */
export function Updated({ park: { stale, updated_at } }: { park: CarPark }) {
  if (!stale) return updated_at ? <span>{words.updated(formatAge(updated_at, now.value))}</span> : null;
  return (
    <span class="stale-count">
      <ClockFading aria-hidden />
      {staleness({ stale, read_at: updated_at })}
    </span>
  );
}

/** The same colour, sign and number as the marker, with the word that explains them. */
export function LotsTile({ lots }: { lots: Lots }) {
  const level = levelOf(lots);
  const Icon = LEVEL_ICONS[level];
  return (
    <span class={`lots-tile lots-${level}`}>
      <span>
        <Icon aria-hidden />
        {!!lots.available && formatNumber(lots.available)}
      </span>{" "}
      {words.levels[level]}
    </span>
  );
}

export function CarParkMarker({ park, selected }: { park: CarPark; selected: boolean }) {
  const level = levelOf(park);
  const Icon = LEVEL_ICONS[level];
  return (
    <div class={`marker tally lots-${level} ${selected ? "selected" : ""}`} title={nameOf(park)}>
      <Icon />
      {park.available !== null && (
        <span>{park.available > 0 ? formatNumber(park.available) : words.levels.full}</span>
      )}
      {park.stale && <ClockFading />}
    </div>
  );
}

export function FavouriteButton({ park, onChanged }: { park: CarPark; onChanged(): void }) {
  return (
    <span class="favourite">
      <Button
        icon={Star}
        tone="quiet"
        label={words.favouriteNamed(nameOf(park))}
        pressed={park.favourite}
        onClick={() => setFavourite(park.id, !park.favourite).then(onChanged)}
      />
    </span>
  );
}

interface CarParkRowProps {
  park: CarPark;
  /** What its cost is for. */
  stay: Stay;
  href: string;
  action?: ComponentChildren;
}

export function CarParkRow({ park, stay, href, action }: CarParkRowProps) {
  const { distance_m, cost, capacity, ev_charging, accessible_lots } = park;
  const price = cost?.amount
    ? words.costFor(formatMoney(cost), lengthOf(stay))
    : cost
      ? words.noCharge
      : words.priceUnknown;
  return (
    <Row
      lead={<LotsTile lots={park} />}
      title={nameOf(park)}
      detail={
        <>
          {facts(distance_m !== null && formatDistance(distance_m), price)}
          <span class="car-park-facts">
            {capacity !== null && <span>{words.lots(capacity)}</span>}
            {ev_charging && <Zap role="img" aria-label={words.evCharging} />}
            {!!accessible_lots && (
              <span>
                <Accessibility role="img" aria-label={words.accessibleLots} />
                {formatNumber(accessible_lots)}
              </span>
            )}
            <Updated park={park} />
          </span>
        </>
      }
      href={href}
      action={action}
    />
  );
}
