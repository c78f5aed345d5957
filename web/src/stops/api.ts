import { answer, client } from "../api/client";
import type { Point } from "../api/types";

const NEARBY_M = 1_000;
const MAX_NEARBY = 30;

export async function loadStopsNear({ lat, lon }: Point) {
  const query = { lat, lon, radius_m: NEARBY_M, limit: MAX_NEARBY };
  return (await answer(client.GET("/api/v1/stops", { params: { query } }))).items;
}

export function loadBoard(id: string, from: string | undefined) {
  return answer(client.GET("/api/v1/stops/{id}/departures", { params: { path: { id }, query: { from } } }));
}
