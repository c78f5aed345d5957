import { config } from "../api/config";

/** Whether the server reads a feed of any of these kinds. */
export function hasFeed(...kinds: string[]): boolean {
  return config.value?.city?.feeds.some((kind) => kinds.includes(kind)) ?? false;
}
