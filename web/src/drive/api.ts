import { answer, client } from "../api/client";
import { rewording } from "../api/problem";
import { byId } from "../bus/api";
import type { Schemas } from "../bus/types";
import { t } from "../i18n";
import { showDriving } from "./driving";

export function startShift(id: string) {
  return answer(client.POST("/api/v1/me/shifts/{id}/start", { params: byId(id) })).then(showDriving);
}

export function finishShift(id: string) {
  return answer(client.POST("/api/v1/me/shifts/{id}/finish", { params: byId(id) })).then(showDriving);
}

export function reportProblem(id: string, body: Schemas["NewDriverProblem"]) {
  return answer(client.POST("/api/v1/me/shifts/{id}/problem", { params: byId(id), body })).then(showDriving);
}

export function acknowledgeMessage(id: string) {
  const params = byId(id);
  return answer(client.POST("/api/v1/me/driver-messages/{id}/acknowledge", { params })).then(showDriving);
}

export function offerHours(id: string, body: Schemas["Hours"]) {
  return answer(client.PUT("/api/v1/bus/events/{id}/offer", { params: byId(id), body })).then(
    showDriving,
    rewording("start", t.drive.events.outside),
  );
}

export function withdrawOffer(id: string) {
  return answer(client.DELETE("/api/v1/bus/events/{id}/offer", { params: byId(id) })).then(showDriving);
}
