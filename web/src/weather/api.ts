import { answer, client } from "../api/client";
import type { Point } from "../api/types";
import { useRefreshed } from "../ui/use-refreshed";

const REFRESH_MS = 300_000;
/** An arrival time moves with every fix, and no forecast is finer than this. */
const GRAIN_MS = 600_000;

/** The forecast at a time, or for now. */
export function useForecast({ lat, lon }: Point, at?: string) {
  const load = () => answer(client.GET("/api/v1/weather", { params: { query: { lat, lon, at } } }));
  return useRefreshed(`${lat},${lon}`, load, REFRESH_MS, at && Math.floor(Date.parse(at) / GRAIN_MS));
}
