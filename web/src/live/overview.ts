import type { Beacon, Device, Notice, Overview, Progress } from "../api/types";
import type { Update } from "./frames";

/** Applies one update from the `me` channel. */
export function reduceOverview(overview: Overview, { kind, data }: Update): Overview {
  switch (kind) {
    case "overview":
      return data as Overview;
    case "beacon_in_range":
    case "beacon_seen":
    case "beacon_out_of_range":
      return { ...overview, beacons: merge(overview.beacons, data as Beacon) };
    case "device_seen":
      return { ...overview, devices: merge(overview.devices, data as Pick<Device, "id" | "last_seen">) };
    case "location":
      return { ...overview, location: data as Overview["location"] };
    case "journey":
      return { ...overview, journey: data as Overview["journey"] };
    case "journey_progress":
      return {
        ...overview,
        journey: overview.journey && { ...overview.journey, progress: data as Progress },
      };
    case "notice": {
      const notice = data as Notice;
      return { ...overview, unread_notices: [notice, ...unreadExcept(overview, [notice.id])] };
    }
    case "notices_read":
      return { ...overview, unread_notices: unreadExcept(overview, (data as { ids: number[] }).ids) };
    default:
      return overview;
  }
}

function unreadExcept({ unread_notices }: Overview, ids: Notice["id"][]): Notice[] {
  return unread_notices.filter(({ id }) => !ids.includes(id));
}

function merge<T extends { id: unknown }>(items: T[], change: NoInfer<Partial<T>>): T[] {
  return items.map((item) => (item.id === change.id ? { ...item, ...change } : item));
}
