import { answer, client } from "../api/client";
import type { Report } from "../api/types";
import type { PageQuery } from "../ui/use-paged";

/** For a report, and for the reply to it. */
export const MAX_REPORT_CHARS = 1_000;

export function fileReport(body: Pick<Report, "text" | "priority">) {
  return answer(client.POST("/api/v1/reports", { body }));
}

export function loadMyReports(query: PageQuery) {
  return answer(client.GET("/api/v1/reports", { params: { query } }));
}
