import { answer, client } from "../api/client";
import type { AdminUser, Report } from "../api/types";
import type { PageQuery } from "../ui/use-paged";

export function loadUsers(query: PageQuery & { q?: string }) {
  return answer(client.GET("/api/v1/admin/users", { params: { query } }));
}

export function setRoles(id: string, roles: AdminUser["roles"]) {
  return answer(client.PUT("/api/v1/admin/users/{id}/roles", { params: { path: { id } }, body: { roles } }));
}

export function loadReports(query: PageQuery & { status?: Report["status"] }) {
  return answer(client.GET("/api/v1/admin/reports", { params: { query } }));
}

export function triageReport(id: string, body: Pick<Report, "status" | "priority" | "reply">) {
  return answer(client.PATCH("/api/v1/admin/reports/{id}", { params: { path: { id } }, body }));
}

export function loadAudit(query: PageQuery & { user_id?: string }) {
  return answer(client.GET("/api/v1/admin/audit", { params: { query } }));
}
