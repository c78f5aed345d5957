import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { build, preview } from "vite";
import { serveOnLoopback } from "./loopback";
import { startSmsService } from "./messages";
import { startProvider } from "./openid-provider";

const LOG_TAIL_CHARS = 4_000;

/** Starts the real server for the whole run. Playwright calls the returned function at the end. */
export default async function globalSetup() {
  const stops: (() => unknown)[] = [];
  async function stopAll() {
    for (const stop of stops.toReversed()) await stop();
  }

  try {
    const [provider, sms] = [await startProvider(), await startSmsService()];
    stops.push(provider.stop, sms.stop);
    // Links in mails must lead to the preview, so its address is settled before the server starts.
    const previewUrl = process.env.WAYMEET_E2E_PREVIEW ? await freeAddress() : null;
    const publicUrl = previewUrl ? `public_url = "${previewUrl}"` : "";
    const pushOrigin = `push_origin = ["${sms.url}"]`;
    const server = await startServer([publicUrl, pushOrigin, sms.settings, provider.settings].join("\n"));
    stops.push(server.stop);
    if (previewUrl) {
      const front = await startPreview(server.url, Number(new URL(previewUrl).port));
      stops.push(() => front.close());
    }
    process.env.WAYMEET_E2E_URL = previewUrl ?? server.url;
    process.env.WAYMEET_E2E_DATA_DIR = server.dataDir;
    process.env.WAYMEET_E2E_SMS_URL = sms.url;
    return stopAll;
  } catch (error) {
    await stopAll();
    throw error;
  }
}

async function freeAddress(): Promise<string> {
  const { url, stop } = await serveOnLoopback(() => ({ status: 503 }));
  await stop();
  return url;
}

async function startServer(settings: string) {
  const program = process.env.WAYMEET_BIN;
  if (!program) throw new Error("Set WAYMEET_BIN to the waymeet program.");
  const dataDir = await mkdtemp(join(tmpdir(), "waymeet-e2e-"));
  // Under root, Postgres runs as another user, who must be able to enter.
  await chmod(dataDir, 0o711);
  const config = join(dataDir, "waymeet.toml");
  await writeFile(config, settings);
  const files = ["--data-dir", dataDir, "--config", config];
  const listeners = ["--listen", "127.0.0.1:0", "--mqtt-listen", "127.0.0.1:0"];
  const child = spawn(program, ["serve", ...files, ...listeners, "--no-rate-limits"]);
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
  if (url) return { url, dataDir, stop };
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
async function startPreview(serverUrl: string, port: number) {
  process.env.WAYMEET_URL = serverUrl;
  const policy = (await fetch(serverUrl)).headers.get("Content-Security-Policy");
  await build({ logLevel: "warn" });
  return preview({
    preview: {
      host: "127.0.0.1",
      port,
      strictPort: true,
      headers: policy ? { "Content-Security-Policy": policy } : {},
    },
  });
}
