import type { ParkedVehicle, Rate } from "../api/types";

const DAYS = ["weekday", "saturday", "sunday_or_holiday"] as const;

export interface Tariff {
  days: Rate["day"][];
  bands: Rate[];
}

/** One vehicle's rates, with days that cost the same put together. */
export function tariffsFor(rates: Rate[], vehicle: ParkedVehicle): Tariff[] {
  const byContent = new Map<string, Tariff>();
  for (const day of DAYS) {
    // Their order is kept, as the first of two overlapping bands applies.
    const bands = rates.filter((rate) => rate.vehicle === vehicle && rate.day === day);
    if (bands.length === 0) continue;
    const content = JSON.stringify(bands.map((band) => ({ ...band, day: null })));
    byContent.set(content, { days: [...(byContent.get(content)?.days ?? []), day], bands });
  }
  return [...byContent.values()];
}
