import { useRef, useState } from "preact/hooks";
import { useMeRevision } from "../live/use-live";
import { now } from "../time/clock";
import { useLoaded } from "../ui/use-loaded";
import { loadRiding } from "./api";
import type { BusRequest, Riding } from "./types";

const ETA_REFRESH_MS = 15_000;

export function openRequest(riding: Riding | undefined): BusRequest | null {
  const request = riding?.request;
  return request && ["waiting", "arriving", "asked"].includes(request.stage) ? request : null;
}

/** The last answer stays through a lost connection, as it holds the safety phone number. */
export function useRiding() {
  const last = useRef<Riding | undefined>(undefined);
  const [round, setRound] = useState(0);
  const tick = openRequest(last.current) && Math.floor(now.value / ETA_REFRESH_MS);
  const loaded = useLoaded("riding", loadRiding, `${useMeRevision("bus")} ${round} ${tick}`);
  last.current = loaded.data ?? last.current;
  return { ...loaded, data: last.current, refresh: () => setRound((count) => count + 1) };
}
