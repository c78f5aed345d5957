import { answer, client } from "../../api/client";
import { rewording } from "../../api/problem";
import { byId } from "../../bus/api";
import type { Schemas } from "../../bus/types";
import { t } from "../../i18n";
import type { DayRange, Period } from "../../stats/range";

export function loadStaff(query: Period) {
  return answer(client.GET("/api/v1/bus/staff", { params: { query } }));
}

export function createShift(body: Schemas["NewShift"]) {
  const created = answer(client.POST("/api/v1/bus/shifts", { body }));
  return body.event_id ? created.catch(rewording("start", t.dispatch.staff.outsideOffer)) : created;
}

export function changeShift(id: string, body: Schemas["NewShift"]) {
  return answer(client.PUT("/api/v1/bus/shifts/{id}", { params: byId(id), body }));
}

export function cancelShift(id: string) {
  return answer(client.DELETE("/api/v1/bus/shifts/{id}", { params: byId(id) }));
}

export function assignShift(id: string, driver_id: string | null) {
  return answer(client.PUT("/api/v1/bus/shifts/{id}/driver", { params: byId(id), body: { driver_id } }));
}

export function handOver(id: string, body: Schemas["Handover"]) {
  return answer(client.POST("/api/v1/bus/shifts/{id}/handover", { params: byId(id), body })).catch(
    rewording("driver", t.dispatch.staff.nothingChanged),
  );
}

export function dismissProblem(id: string) {
  return answer(client.DELETE("/api/v1/bus/shifts/{id}/problem", { params: byId(id) }));
}

export function messageDrivers(body: Schemas["NewDriverMessage"]) {
  return answer(client.POST("/api/v1/bus/messages", { body }));
}

export function saveEvent(body: Schemas["NewSpecialEvent"], id?: string): Promise<unknown> {
  return id
    ? answer(client.PUT("/api/v1/bus/events/{id}", { params: byId(id), body }))
    : answer(client.POST("/api/v1/bus/events", { body }));
}

export function cancelEvent(id: string) {
  return answer(client.DELETE("/api/v1/bus/events/{id}", { params: byId(id) }));
}

const within = ({ first, last }: DayRange) => ({ query: { from: first, to: last } });

export async function loadPayroll(range: DayRange) {
  return (await answer(client.GET("/api/v1/bus/payroll", { params: within(range) }))).items;
}

export function exportPayroll(range: DayRange): Promise<Blob> {
  return answer(client.GET("/api/v1/bus/payroll/export", { params: within(range), parseAs: "blob" }));
}
