import { useMemo } from "preact/hooks";
import type { Point } from "../api/types";
import { loadRoute } from "../bus/api";
import { routeLines } from "../bus/bus-map";
import { formatNumber } from "../i18n/format";
import type { MapMarker } from "../map/MapView";
import { useLoaded } from "../ui/use-loaded";

const MAX_ROUTES_DRAWN = 30;
const SMALLEST_QUEUE_PX = 18;
const LARGEST_QUEUE_PX = 72;

export interface Queue {
  stop_id: string;
  location: Point | null | undefined;
  waiting: number;
  left_behind?: number;
}

/** One disc for each stop, whose area grows with the riders who wait there for any route. */
export function queueMarkers(queues: Queue[]): MapMarker[] {
  const stops = new Map<string, { point: Point; waiting: number; stranded: boolean }>();
  for (const { stop_id, location, waiting, left_behind } of queues) {
    if (!location) continue;
    const known = stops.get(stop_id);
    const stranded = Boolean(known?.stranded || left_behind);
    stops.set(stop_id, { point: location, waiting: waiting + (known?.waiting ?? 0), stranded });
  }
  return [...stops].map(([id, { point, waiting, stranded }]) => {
    const width = `${Math.min(LARGEST_QUEUE_PX, SMALLEST_QUEUE_PX + 6 * Math.sqrt(waiting))}px`;
    const content = (
      <div class={stranded ? "marker queue stranded" : "marker queue"} style={{ width }}>
        {formatNumber(waiting)}
      </div>
    );
    return { id: `queue-${id}`, point, content };
  });
}

/** The routes' shapes, with all but a `chosen` one pale. A route that fails to load is only not drawn. */
export function useRouteShapes(routeIds: string[], chosen?: string) {
  const ids = [...new Set(routeIds)].slice(0, MAX_ROUTES_DRAWN).sort();
  const loadAll = async () =>
    (await Promise.allSettled(ids.map(loadRoute))).flatMap((it) =>
      it.status === "fulfilled" ? [it.value] : [],
    );
  const routes = useLoaded("shapes", loadAll, ids.join()).data;
  return useMemo(() => {
    const lines = (routes ?? []).flatMap((route) =>
      routeLines(route, chosen !== undefined && route.line.route_id !== chosen),
    );
    return { lines, extent: lines.flatMap(({ faint, points }) => (faint ? [] : points)) };
  }, [routes, chosen]);
}
