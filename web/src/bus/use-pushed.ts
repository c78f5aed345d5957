import { useChannel } from "../live/use-live";
import { type Loaded, useLoaded } from "../ui/use-loaded";

/** A channel that is always sent whole. Until it answers, `load` stands in for it, and says why if it cannot. */
export function usePushed<T extends object>(
  channel: string | null,
  load: () => Promise<T>,
): Loaded<T | null> {
  const state = useChannel<T>(channel, (_, { data }) => data as T);
  const pushed = typeof state === "string" || channel === null ? null : state;
  const asked = useLoaded(
    `${channel}`,
    async () => (channel === null ? null : load()),
    state === "withdrawn",
  );
  return pushed ? { data: pushed, retry: asked.retry } : asked;
}
