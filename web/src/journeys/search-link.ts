import type { JourneyOrder, Means, Place, TravelMode } from "../api/types";
import { t } from "../i18n";
import { formatPoint, parsePoint } from "../map/geo";

const NUMBER_FILTERS = [
  "max_walk_m",
  "max_unsheltered_walk_m",
  "max_transfers",
  "max_fare",
  "max_co2_g",
] as const;
export const TIME_FILTERS = ["earliest_departure", "latest_arrival"] as const;
const TIMES = ["depart_at", "arrive_by", ...TIME_FILTERS] as const;

/** A search as its address holds it. With no `from`, it starts where the browser is. */
export type Search = {
  from?: Place;
  to?: Place;
  modes?: TravelMode[];
  wheelchair?: boolean;
  park?: boolean;
  sort?: JourneyOrder;
} & { [Time in (typeof TIMES)[number]]?: string } & { [Filter in (typeof NUMBER_FILTERS)[number]]?: number };

export function goLink({ from, to, ...rest }: Search): string {
  const query = new URLSearchParams();
  for (const [end, place] of Object.entries({ from, to })) {
    if (!place) continue;
    query.set(end, `${place.lat},${place.lon}`);
    query.set(`${end}_name`, place.name);
    if (place.stop_id) query.set(`${end}_stop`, place.stop_id);
  }
  for (const [name, value] of Object.entries(rest)) if (value !== undefined) query.set(name, String(value));
  return query.size > 0 ? `/go?${query}` : "/go";
}

/** `unread` names the parts of the link that made no sense, and were left out. */
export function readSearch(query: Record<string, string | undefined>): { search: Search; unread: string[] } {
  const unread: string[] = [];
  function read<T>(name: string, parse: (text: string) => T | undefined): T | undefined {
    const text = query[name]?.trim();
    const value = text ? parse(text) : undefined;
    if (text && value === undefined) unread.push(name);
    return value;
  }
  const place = (end: string) =>
    read(end, (text): Place | undefined => {
      const point = parsePoint(text);
      if (!point) return undefined;
      return {
        ...point,
        name: query[`${end}_name`]?.trim() || formatPoint(point),
        stop_id: query[`${end}_stop`],
      };
    });

  const search: Search = {
    from: place("from"),
    to: place("to"),
    modes: read("modes", parseModes),
    wheelchair: read("wheelchair", parseFlag),
    park: read("park", parseFlag),
    sort: read("sort", (text) => (Object.hasOwn(t.travel.orders, text) ? (text as JourneyOrder) : undefined)),
  };
  for (const name of TIMES) search[name] = read(name, parseInstant);
  for (const name of NUMBER_FILTERS) search[name] = read(name, parseAmount);
  if (search.arrive_by && search.depart_at) {
    search.depart_at = undefined;
    unread.push("depart_at");
  }
  return { search, unread };
}

function parseModes(text: string): TravelMode[] | undefined {
  const modes = text.split(",").map((mode) => mode.trim());
  return modes.every((mode) => Object.hasOwn(t.travel.modes, mode)) ? (modes as TravelMode[]) : undefined;
}

function parseFlag(text: string): boolean | undefined {
  return ["true", "false"].includes(text) ? text === "true" : undefined;
}

export function parseInstant(text: string): string | undefined {
  // The plus of an offset arrives as a space when a link was not escaped.
  const written = text.replace(/ (\d\d:\d\d)$/, "+$1");
  const instant = /^\d{4}-.+(Z|[+-]\d\d:\d\d)$/i.test(written) ? Date.parse(written) : Number.NaN;
  return Number.isNaN(instant) ? undefined : new Date(instant).toISOString();
}

function parseAmount(text: string): number | undefined {
  const amount = Number(text);
  return Number.isFinite(amount) && amount >= 0 ? amount : undefined;
}

/** The link's own means, or else my usual ones. A need for a wheelchair holds unless the link denies it. */
export function meansOf({ modes, wheelchair, max_walk_m }: Search, usual: Means): Means {
  return {
    modes: modes ?? usual.modes,
    wheelchair: wheelchair ?? usual.wheelchair,
    max_walk_m: modes ? max_walk_m : (max_walk_m ?? usual.max_walk_m),
  };
}
