import { useState } from "preact/hooks";
import type { CarPark, CarParkCount, Point } from "../api/types";
import { useChannel, useMeRevision } from "../live/use-live";
import { useRefreshed } from "../ui/use-refreshed";
import { loadCarPark, loadCarParks, loadMyParking } from "./api";
import { idsWithRoom, withCounts } from "./lots";
import { periodOf, type Stay } from "./stay";

/** Counts are pushed. This is for the cost of a stay from now, and for favourites that are far away. */
export const REFRESH_MS = 60_000;
const FIRST_SHOWN = 30;
/** As many as the channel counts. */
const MAX_SHOWN = 200;

type Counts = { car_parks: CarParkCount[] };

export function useMyParking() {
  return useRefreshed("mine", loadMyParking, REFRESH_MS, useMeRevision("notice"));
}

export function useCounts(around: Point | null | undefined): CarParkCount[] {
  const channel = around ? `car-parks:${around.lat},${around.lon}` : null;
  const state = useChannel<Counts>(channel, (old, { kind, data }) =>
    kind === "counts" ? (data as Counts) : old,
  );
  return typeof state === "string" ? [] : state.car_parks;
}

/** The car parks around `centre` by my preferences, and the one that is open, with live counts. */
export function useParking(centre: Point | null | undefined, stay: Stay, openId: string | undefined) {
  const mine = useMyParking();
  const wishes = mine.data?.preferences;
  const vehicle = wishes?.vehicle ?? "car";
  const visit = () => ({ vehicle, ...periodOf(stay) });

  const loadOpen = async () => (openId && wishes ? loadCarPark(openId, visit()) : undefined);
  const open = useRefreshed(
    JSON.stringify([openId, wishes?.vehicle]),
    loadOpen,
    REFRESH_MS,
    JSON.stringify(stay),
  );
  const counts = useCounts(open.data ?? centre);

  const [limit, setLimit] = useState(FIRST_SHOWN);
  const loadNear = async () => (centre && wishes ? loadCarParks(centre, wishes, visit(), limit) : undefined);
  // One that fills or frees up leaves or joins a list that is filtered by room.
  const withRoom = wishes?.min_available ? idsWithRoom(counts, vehicle, wishes.min_available) : [];
  const search = JSON.stringify([centre?.lat, centre?.lon, wishes, stay]);
  const near = useRefreshed(search, loadNear, REFRESH_MS, `${limit} ${withRoom}`);

  const favouriteIds = mine.data?.favourites.map(({ id }) => id) ?? [];
  const live = <Park extends CarPark>(park: Park): Park => ({
    ...withCounts(park, counts, vehicle),
    favourite: favouriteIds.includes(park.id),
  });

  return {
    mine,
    favourites: mine.data?.favourites.map(live) ?? [],
    near: { ...near, data: near.data?.items.map(live) },
    open: { ...open, data: open.data && live(open.data) },
    showMore:
      near.data?.next && limit < MAX_SHOWN ? () => setLimit(Math.min(limit * 2, MAX_SHOWN)) : undefined,
    refresh() {
      for (const loaded of [mine, near, open]) loaded.refresh();
    },
  };
}

export type Parking = ReturnType<typeof useParking>;
