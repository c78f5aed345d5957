import { computed, signal } from "@preact/signals";
import { backoffMs } from "../live/backoff";
import { answer, client } from "./client";
import type { Config } from "./types";

export const config = signal<Config | null>(null);

/** The address that other people and devices use to reach this server. */
export const publicOrigin = computed(() => (config.value?.public_url ?? location.origin).replace(/\/+$/, ""));

/** Keeps trying, as the app may have been opened offline. */
export function loadConfig(failures = 0): void {
  answer(client.GET("/api/v1/config")).then(
    (loaded) => {
      config.value = loaded;
    },
    () => setTimeout(loadConfig, backoffMs(failures), failures + 1),
  );
}

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[?::1\]?)$/i.test(host);
}
