import type { Board } from "../api/types";
import type { Update } from "../live/frames";
import { useChannel } from "../live/use-live";
import { now } from "../time/clock";
import { type Loaded, useLoaded } from "../ui/use-loaded";
import { loadBoard } from "./api";

const REFRESH_MS = 15_000;

const reduceBoard = (board: Board, { kind, data }: Update) => (kind === "board" ? (data as Board) : board);

/** The next departures are pushed. Those `from` a later time are asked for, as are any until the channel answers. */
export function useBoard(id: string, from: string | undefined): Loaded<Board> {
  const channel = useChannel(`stop:${id}`, reduceBoard);
  const pushed = from || typeof channel === "string" ? undefined : channel;
  const revision = !pushed && `${from} ${Math.floor(now.value / REFRESH_MS)}`;
  const loaded = useLoaded(id, async () => pushed ?? loadBoard(id, from), revision);
  return pushed ? { data: pushed, retry: loaded.retry } : loaded;
}
