import type { CarPark, CarParkCount, ParkedVehicle } from "../api/types";

/** This few free lots, or this small a share of them, may be gone on arrival. */
const FEW_LOTS = 5;
const FEW_SHARE = 0.05;

export type Level = "free" | "few" | "full" | "unknown";
export type Lots = Pick<CarPark, "available" | "capacity">;

export function levelOf({ available, capacity }: Lots): Level {
  if (available === null) return "unknown";
  if (available === 0) return "full";
  const few = capacity === null ? FEW_LOTS : Math.min(Math.max(FEW_LOTS, capacity * FEW_SHARE), capacity / 2);
  return available <= few ? "few" : "free";
}

/** The car park with its pushed counts, unless what was loaded is the newer. */
export function withCounts<Park extends CarPark>(
  park: Park,
  counts: CarParkCount[],
  vehicle: ParkedVehicle,
): Park {
  const count = counts.find(({ id }) => id === park.id);
  const updated = ({ updated_at }: CarParkCount) => (updated_at ? Date.parse(updated_at) : 0);
  if (!count || updated(count) < updated(park)) return park;
  const own = count.lots.find((lots) => lots.vehicle === vehicle);
  return { ...park, ...count, available: own?.available ?? null, capacity: own?.capacity ?? null };
}

/** The ids of those with at least this many free lots. */
export function idsWithRoom(counts: CarParkCount[], vehicle: ParkedVehicle, least: number): string[] {
  const hasRoom = ({ lots }: CarParkCount) =>
    lots.some((own) => own.vehicle === vehicle && (own.available ?? 0) >= least);
  return counts.filter(hasRoom).map(({ id }) => id);
}
