import { answer, client } from "../api/client";

export function loadFeedsHealth() {
  return answer(client.GET("/api/v1/admin/feeds"));
}

export function loadBusArrivals(code: string) {
  return answer(client.GET("/api/v1/bus-arrivals/{code}", { params: { path: { code } } }));
}
