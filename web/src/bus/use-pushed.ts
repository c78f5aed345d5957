import { useEffect, useRef } from "preact/hooks";
import { useChannel } from "../live/use-live";
import { type Loaded, useLoaded } from "../ui/use-loaded";

/** A channel that is always sent whole. Until it answers, `load` stands in for it, and says why if it cannot. */
export function usePushed<T extends object>(
  channel: string | null,
  load: () => Promise<T>,
): Loaded<T | null> {
  const state = useChannel<T>(channel, (_, { data }) => data as T);
  // For one render after a change, the state is still that of the channel before.
  const followed = useRef(channel);
  useEffect(() => {
    followed.current = channel;
  }, [channel]);
  const pushed = typeof state === "string" || followed.current !== channel ? null : state;
  const asked = useLoaded(
    `${channel}`,
    async () => (channel === null ? null : load()),
    state === "withdrawn",
  );
  return pushed ? { data: pushed, retry: asked.retry } : asked;
}
