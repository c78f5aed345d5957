import { Bike, Car, type LucideIcon, Scooter } from "lucide-preact";
import type { SharedVehicles, TravelMode } from "../api/types";

export const KINDS = {
  bikes: { icon: Bike, mode: "shared_bike" },
  scooters: { icon: Scooter, mode: "shared_scooter" },
  cars: { icon: Car, mode: "shared_car" },
} satisfies Record<string, { icon: LucideIcon; mode: TravelMode }>;

export type Kind = keyof typeof KINDS;

/** What can be rented there now. */
export function kindsAt(spot: SharedVehicles): Kind[] {
  return (Object.keys(KINDS) as Kind[]).filter((kind) => spot[kind] > 0);
}

/** An empty dock says nothing of what it holds, so it counts as what its operator has elsewhere. */
export function kindsFor(spot: SharedVehicles, all: SharedVehicles[]): Kind[] {
  const own = kindsAt(spot);
  if (own.length > 0) return own;
  return [...new Set(all.filter(({ operator }) => operator === spot.operator).flatMap(kindsAt))];
}
