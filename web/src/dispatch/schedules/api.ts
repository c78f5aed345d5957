import { answer, client } from "../../api/client";
import { byId } from "../../bus/api";
import type { Schemas } from "../../bus/types";

export function loadPlans() {
  return answer(client.GET("/api/v1/bus/plans"));
}

export function draftPlan(body: Schemas["NewServicePlan"]) {
  return answer(client.POST("/api/v1/bus/plans", { body }));
}

export function loadPlan(id: string) {
  return answer(client.GET("/api/v1/bus/plans/{id}", { params: byId(id) }));
}

export function editPeriod(id: string, body: Schemas["PeriodEdit"]) {
  return answer(client.PATCH("/api/v1/bus/plans/{id}", { params: byId(id), body }));
}

export function copyPlan(id: string) {
  return answer(client.POST("/api/v1/bus/plans/{id}/copy", { params: byId(id) }));
}

export function publishPlan(id: string, body: Schemas["Publication"]) {
  return answer(client.POST("/api/v1/bus/plans/{id}/publish", { params: byId(id), body }));
}

export function discardPlan(id: string) {
  return answer(client.DELETE("/api/v1/bus/plans/{id}", { params: byId(id) }));
}

export function markDay(date: string, body: Schemas["NewSpecialDay"]) {
  return answer(client.PUT("/api/v1/bus/special-days/{date}", { params: { path: { date } }, body }));
}

export function clearDay(date: string) {
  return answer(client.DELETE("/api/v1/bus/special-days/{date}", { params: { path: { date } } }));
}

export function exportGtfs(): Promise<Blob> {
  return answer(client.GET("/api/v1/bus/gtfs", { parseAs: "blob" }));
}
