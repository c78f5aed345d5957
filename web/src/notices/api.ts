import { answer, client } from "../api/client";
import type { Notice, NoticeSetting } from "../api/types";
import type { PageQuery } from "../ui/use-paged";

export type Channel = Exclude<keyof NoticeSetting, "kind">;

export function loadNotices(query: PageQuery) {
  return answer(client.GET("/api/v1/me/notices", { params: { query } }));
}

/** Without `ids`, all of them. */
export function markRead(ids?: Notice["id"][]) {
  return answer(client.POST("/api/v1/me/notices/read", { body: { ids } }));
}

export async function loadSettings() {
  return (await answer(client.GET("/api/v1/me/notice-settings"))).items;
}

export function switchNotice(kind: NoticeSetting["kind"], channel: Channel, on: boolean) {
  return answer(client.PATCH("/api/v1/me/notice-settings", { body: [{ kind, [channel]: on }] }));
}
