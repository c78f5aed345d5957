import { answer, client } from "../api/client";
import { rewording } from "../api/problem";
import { byId } from "../bus/api";
import type { Schemas } from "../bus/types";
import { t } from "../i18n";
import type { Period } from "../stats/range";

type OfRoute = Period & { route_id?: string };

export function loadDashboard() {
  return answer(client.GET("/api/v1/bus/dashboard"));
}

export function sendSpare(body: Schemas["NewDispatch"]) {
  return answer(client.POST("/api/v1/bus/dispatches", { body })).catch(
    rewording("stop_id", t.dispatch.surge.noRoad),
  );
}

export function callBack(id: string) {
  return answer(client.DELETE("/api/v1/bus/dispatches/{id}", { params: byId(id) }));
}

export function acknowledgeFeedback(id: string) {
  return answer(client.POST("/api/v1/bus/feedback/{id}/acknowledge", { params: byId(id) }));
}

export function loadCharts(query: OfRoute) {
  return answer(client.GET("/api/v1/bus/demand/charts", { params: { query } }));
}

export function exportDemand(query: OfRoute): Promise<Blob> {
  return answer(client.GET("/api/v1/bus/demand/export", { params: { query }, parseAs: "blob" }));
}

export function exportArrivals(query: Period): Promise<Blob> {
  return answer(client.GET("/api/v1/bus/arrivals/export", { params: { query }, parseAs: "blob" }));
}

export function loadReplay(query: Period) {
  return answer(client.GET("/api/v1/bus/replay", { params: { query } })).catch(
    rewording("to", t.dispatch.replay.tooLong),
  );
}

export function loadDepot() {
  return answer(client.GET("/api/v1/bus/depot"));
}

export function configureDepot(body: Schemas["DepotSettings"]) {
  return answer(client.PUT("/api/v1/bus/depot", { body }));
}

export function saveVehicle(id: string, body: Schemas["FleetVehicleFields"]) {
  return answer(client.PUT("/api/v1/bus/vehicles/{id}", { params: byId(id), body }));
}

export function removeVehicle(id: string) {
  return answer(client.DELETE("/api/v1/bus/vehicles/{id}", { params: byId(id) }));
}

export function saveAnnouncement(body: Schemas["NewAnnouncement"], id?: string): Promise<unknown> {
  return id
    ? answer(client.PUT("/api/v1/bus/announcements/{id}", { params: byId(id), body }))
    : answer(client.POST("/api/v1/bus/announcements", { body }));
}

export function withdrawAnnouncement(id: string) {
  return answer(client.DELETE("/api/v1/bus/announcements/{id}", { params: byId(id) }));
}
