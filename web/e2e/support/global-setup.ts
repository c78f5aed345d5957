import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmod, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { build, preview } from "vite";

const LOG_TAIL_CHARS = 4_000;

/** Starts the real server for the whole run. Playwright calls the returned function at the end. */
export default async function globalSetup() {
  const server = await startServer();
  try {
    const front = process.env.WAYMEET_E2E_PREVIEW ? await startPreview(server.url) : null;
    process.env.WAYMEET_E2E_URL = front?.resolvedUrls?.local[0] ?? server.url;
    return async () => {
      await front?.close();
      await server.stop();
    };
  } catch (error) {
    await server.stop();
    throw error;
  }
}

async function startServer() {
  const program = process.env.WAYMEET_BIN;
  if (!program) throw new Error("Set WAYMEET_BIN to the waymeet program.");
  const dataDir = await mkdtemp(join(tmpdir(), "waymeet-e2e-"));
  // Under root, Postgres runs as another user, who must be able to enter.
  await chmod(dataDir, 0o711);
  const listeners = ["--listen", "127.0.0.1:0", "--mqtt-listen", "127.0.0.1:0"];
  const child = spawn(program, ["serve", "--data-dir", dataDir, ...listeners, "--no-rate-limits"]);
  await once(child, "spawn");
  const exited = once(child, "exit");
  let log = "";
  child.stderr.on("data", (chunk) => {
    log = (log + chunk).slice(-LOG_TAIL_CHARS);
  });

  async function stop() {
    child.kill("SIGTERM");
    await exited;
    await rm(dataDir, { recursive: true, force: true });
  }

  const url = await readyUrl(child.stdout);
  if (url) return { url, stop };
  await stop();
  throw new Error(`The server stopped before it was ready:\n${log}`);
}

function readyUrl(stdout: Readable): Promise<string | null> {
  return new Promise((resolve) => {
    createInterface(stdout)
      .on("line", (line) => {
        const url = /Waymeet is ready at (http:\S+)/.exec(line)?.[1];
        if (url) resolve(url);
      })
      .on("close", () => resolve(null));
  });
}

/** Serves the sources as they are now, under the server's own policy, without rebuilding the server. */
async function startPreview(serverUrl: string) {
  process.env.WAYMEET_URL = serverUrl;
  const policy = (await fetch(serverUrl)).headers.get("Content-Security-Policy");
  await build({ logLevel: "warn" });
  return preview({
    preview: { host: "127.0.0.1", port: 0, headers: policy ? { "Content-Security-Policy": policy } : {} },
  });
}
