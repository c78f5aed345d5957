import { answer, client } from "../api/client";
import type { Beacon } from "../api/types";

export type BeaconIdentity = Pick<Beacon, "uuid" | "major" | "minor" | "namespace" | "instance">;

export function registerBeacon({ uuid, major, minor, namespace, instance }: BeaconIdentity, name?: string) {
  const identity = uuid ? { uuid, major, minor } : { namespace, instance };
  return answer(client.POST("/api/v1/me/beacons", { body: { ...identity, name } }));
}

export function renameBeacon(id: Beacon["id"], name: string) {
  return answer(client.PATCH("/api/v1/me/beacons/{id}", { params: { path: { id } }, body: { name } }));
}

export function removeBeacon(id: Beacon["id"]) {
  return answer(client.DELETE("/api/v1/me/beacons/{id}", { params: { path: { id } } }));
}
