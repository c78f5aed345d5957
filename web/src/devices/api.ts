import { answer, client } from "../api/client";
import type { Device } from "../api/types";

export function addDevice(body: Pick<Device, "name" | "kind" | "place">) {
  return answer(client.POST("/api/v1/me/devices", { body }));
}

export function changeDevice(id: Device["id"], body: Partial<Pick<Device, "name" | "place" | "rights">>) {
  return answer(client.PATCH("/api/v1/me/devices/{id}", { params: { path: { id } }, body }));
}

export function revokeDevice(id: Device["id"]) {
  return answer(client.DELETE("/api/v1/me/devices/{id}", { params: { path: { id } } }));
}
