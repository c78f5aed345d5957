import { computed, effect, signal } from "@preact/signals";
import { endSession, session } from "../session/session";
import { setServerTime } from "../time/clock";
import { followMe } from "./me";
import { LiveSocket } from "./socket";

export const socket = signal<LiveSocket | null>(null);
const hasNetwork = signal(navigator.onLine);

export const connectionStatus = computed(() => {
  const status = socket.value?.status.value ?? "connecting";
  // A server on this machine can be live with no network at all.
  return status !== "live" && !hasNetwork.value ? "offline" : status;
});

export function connectWhileSignedIn(): void {
  effect(() => {
    if (!session.value) return;
    const opened = new LiveSocket({
      url: `${location.origin.replace(/^http/, "ws")}/api/v1/ws`,
      token: session.value.token,
      onSignedOut: endSession,
      onServerTime: setServerTime,
    });
    const unfollow = followMe(opened);
    socket.value = opened;
    return () => {
      socket.value = null;
      opened.close();
      unfollow();
    };
  });

  for (const change of ["online", "offline"]) {
    addEventListener(change, () => {
      hasNetwork.value = navigator.onLine;
      socket.value?.reconnectNow();
    });
  }
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && socket.value?.status.value === "reconnecting") socket.value.reconnectNow();
  });
}
