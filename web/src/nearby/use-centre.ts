import { useEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { config } from "../api/config";
import type { Place, Point } from "../api/types";
import { t } from "../i18n";
import { currentPosition } from "../location/current-position";
import { formatPoint, parsePoint } from "../map/geo";

export type QueryChange = Record<string, string | undefined>;

export function withQuery(path: string, query: QueryChange): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

export function nearQuery(place: (Point & { name?: string | null }) | null): QueryChange {
  return { near: place ? `${place.lat},${place.lon}` : undefined, near_name: place?.name ?? undefined };
}

export interface Centre {
  /** Null when there is nowhere to start from, and undefined until that is known. */
  place: Place | null | undefined;
  /** Where the browser is, if it has said. */
  here: Point | null | undefined;
  choose(place: Place): void;
  locate(): Promise<void>;
}

/** What the page at `path` looks around: the place in its address, or where I am, or else the city's centre. */
export function useCentre(path: string): Centre {
  const { query, route } = useLocation();
  const [here, setHere] = useState<Point | null>();
  const show = (place: Place | null) => route(withQuery(path, { ...query, ...nearQuery(place) }), true);

  useEffect(() => {
    positionIfAllowed().then(setHere, () => setHere(null));
  }, []);

  function current(): Place | null | undefined {
    const point = parsePoint(query.near ?? "");
    if (point) return { ...point, name: query.near_name?.trim() || formatPoint(point) };
    if (here) return { ...here, name: t.places.here };
    if (here === undefined || !config.value) return undefined;
    const centre = config.value.city?.centre;
    return centre ? { ...centre, name: t.nearby.cityCentre } : null;
  }

  async function locate() {
    setHere(await currentPosition());
    show(null);
  }

  return { place: current(), here, choose: show, locate };
}

/** Opening a page is no reason to raise the browser's question. */
async function positionIfAllowed(): Promise<Point | null> {
  const { state } = await navigator.permissions.query({ name: "geolocation" });
  return state === "granted" ? currentPosition() : null;
}
