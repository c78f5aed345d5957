import { useEffect, useRef, useState } from "preact/hooks";
import { socket } from "./connection";
import type { Update } from "./frames";
import { meSnapshots, onMeUpdate } from "./me";

/** Hears one kind of update on the `me` channel for as long as the component is shown. */
export function useMeUpdate<Data>(kind: string, hear: (data: Data) => void): void {
  const latest = useRef(hear);
  latest.current = hear;
  useEffect(() => onMeUpdate<Data>(kind, (data) => latest.current(data)), [kind]);
}

/** A `revision` for `useLoaded`: changes with each such update, and after a reconnect that may have missed one. */
export function useMeRevision(...kinds: string[]): number {
  const [heard, setHeard] = useState(0);
  useEffect(() => {
    const stops = kinds.map((kind) => onMeUpdate(kind, () => setHeard((count) => count + 1)));
    return () => {
      for (const stop of stops) stop();
    };
  }, [kinds.join()]);
  return heard + meSnapshots.value;
}

/** "refused" if the server never showed the channel, and "withdrawn" if it did before. */
export type ChannelState<State> = State | "loading" | "refused" | "withdrawn";

/** A channel's snapshot with its updates applied. One component at a time may follow a channel. */
export function useChannel<State extends object>(
  channel: string | null,
  reduce: (state: State, update: Update) => State,
): ChannelState<State> {
  const [state, setState] = useState<ChannelState<State>>("loading");
  const live = socket.value;

  useEffect(() => {
    setState("loading");
    if (channel === null) return;
    return live?.subscribe(channel, {
      snapshot: (data) => setState(data as State),
      update: (update) => setState((old) => (typeof old === "string" ? old : reduce(old, update))),
      closed: () => setState((old) => (old === "loading" ? "refused" : "withdrawn")),
    });
  }, [live, channel]);

  return state;
}
