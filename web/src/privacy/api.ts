import { answer, client } from "../api/client";
import { discardQueuedFixes } from "../location/outbox";
import { dropSubscription } from "../notices/push";
import { endSession } from "../session/session";

export function exportEverything(): Promise<Blob> {
  return answer(client.GET("/api/v1/me/export", { parseAs: "blob" }));
}

export async function deleteHistory(): Promise<void> {
  // First, or fixes still waiting here would arrive afterwards and start the history again.
  discardQueuedFixes();
  await answer(client.DELETE("/api/v1/me/locations"));
}

export async function deleteAccount(body: { password?: string }): Promise<void> {
  await answer(client.DELETE("/api/v1/me", { body }));
  endSession();
  dropSubscription().catch(console.warn);
}
