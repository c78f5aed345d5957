import { answer, client } from "../api/client";
import { rewording } from "../api/problem";
import { t } from "../i18n";
import type { Schemas } from "./types";

export const byId = (id: string) => ({ path: { id } });

export function loadRiding() {
  return answer(client.GET("/api/v1/me/bus"));
}

export function loadRoute(id: string) {
  return answer(client.GET("/api/v1/bus/routes/{id}", { params: byId(id) }));
}

export function loadStopBuses(id: string) {
  return answer(client.GET("/api/v1/bus/stops/{id}", { params: byId(id) }));
}

export async function loadDestinations(id: string, route_id: string) {
  const params = { path: { id, route_id } };
  const stops = await answer(client.GET("/api/v1/bus/stops/{id}/routes/{route_id}/destinations", { params }));
  return stops.items.filter((stop) => stop.id !== id);
}

export function requestBus(body: Schemas["NewBusRequest"]) {
  return answer(client.POST("/api/v1/bus/requests", { body })).catch(rewording("location", t.bus.tooFar));
}

export function answerBoarding(id: string, on_board: boolean) {
  return answer(client.POST("/api/v1/bus/requests/{id}/boarding", { params: byId(id), body: { on_board } }));
}

export function cancelRequest(id: string) {
  return answer(client.DELETE("/api/v1/bus/requests/{id}", { params: byId(id) }));
}

export function giveFeedback(body: Schemas["NewFeedback"]) {
  return answer(client.POST("/api/v1/bus/feedback", { body }));
}

export function followRoute(id: string, on: boolean) {
  const params = byId(id);
  return on
    ? answer(client.PUT("/api/v1/me/bus/routes/{id}", { params }))
    : answer(client.DELETE("/api/v1/me/bus/routes/{id}", { params }));
}
