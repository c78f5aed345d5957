import { answer, client } from "../api/client";
import { Problem } from "../api/problem";
import { t } from "../i18n";
import { loadSignIns } from "../security/api";

export type PushState = "unsupported" | "denied" | "off" | "on";

async function pushManager(): Promise<PushManager | undefined> {
  if (!("serviceWorker" in navigator && "Notification" in window)) return undefined;
  return (await navigator.serviceWorker.getRegistration())?.pushManager;
}

/** On only when the browser holds a subscription and the server has it for this sign-in. */
export async function pushState(): Promise<PushState> {
  const manager = await pushManager();
  if (!manager) return "unsupported";
  if (Notification.permission === "denied") return "denied";
  if (!(await manager.getSubscription())) return "off";
  return (await loadSignIns()).some(({ current, push }) => current && push) ? "on" : "off";
}

export async function turnPushOn(serverKey: string): Promise<void> {
  // Asked first, while the tap still counts: Safari refuses otherwise.
  if ((await Notification.requestPermission()) !== "granted") return;
  // An older subscription may belong to another person, or to an earlier key of the server's.
  await dropSubscription();
  const { pushManager } = await navigator.serviceWorker.ready;
  const subscription = await pushManager
    .subscribe({ userVisibleOnly: true, applicationServerKey: serverKey })
    .catch(() => null);
  const { endpoint, keys: { p256dh, auth } = {} } = subscription?.toJSON() ?? {};
  if (!endpoint || !p256dh || !auth) throw new Problem(t.push.noService);
  await answer(client.PUT("/api/v1/me/push", { body: { endpoint, keys: { p256dh, auth } } }));
}

export async function turnPushOff(): Promise<void> {
  await dropSubscription();
  await answer(client.DELETE("/api/v1/me/push"));
}

export async function dropSubscription(): Promise<void> {
  const subscription = await (await pushManager())?.getSubscription();
  await subscription?.unsubscribe();
}
