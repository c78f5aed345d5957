import { answer, client } from "../api/client";
import type { PageQuery } from "../ui/use-paged";

export function changePassword(body: { password?: string; new_password: string }) {
  return answer(client.PUT("/api/v1/me/password", { body }));
}

export async function loadSignIns() {
  return (await answer(client.GET("/api/v1/me/sessions"))).items;
}

export function revokeSignIn(id: string) {
  return answer(client.DELETE("/api/v1/me/sessions/{id}", { params: { path: { id } } }));
}

export function revokeOtherSignIns() {
  return answer(client.DELETE("/api/v1/me/sessions"));
}

export function loadMyAudit(query: PageQuery) {
  return answer(client.GET("/api/v1/me/audit", { params: { query } }));
}
