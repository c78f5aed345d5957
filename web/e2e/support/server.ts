import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmod, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { preview } from "vite";
import { serveOnLoopback } from "./loopback";

const LOG_TAIL_CHARS = 4_000;

/** Runs the program with a data directory of its own, behind a preview of the sources if one was built. */
export async function startServer(command: string[], settings: string[] = []) {
  const outDir = process.env.WAYMEET_E2E_BUILD;
  if (!outDir) return startProgram(command, settings);
  // Links in mails must lead to the preview, so its address is settled before the server starts.
  const url = await freeAddress();
  const server = await startProgram(command, [`public_url = "${url}"`, ...settings]);
  try {
    const front = await startPreview(server.url, Number(new URL(url).port), outDir);
    return { url, dataDir: server.dataDir, stop: () => server.stop().then(() => front.close()) };
  } catch (error) {
    await server.stop();
    throw error;
  }
}

async function freeAddress(): Promise<string> {
  const { url, stop } = await serveOnLoopback(() => ({ status: 503 }));
  await stop();
  return url;
}

async function startProgram(command: string[], settings: string[]) {
  const program = process.env.WAYMEET_BIN;
  if (!program) throw new Error("Set WAYMEET_BIN to the waymeet program.");
  const dataDir = await mkdtemp(join(tmpdir(), "waymeet-e2e-"));
  // Under root, Postgres runs as another user, who must be able to enter.
  await chmod(dataDir, 0o711);
  const config = join(dataDir, "waymeet.toml");
  await writeFile(config, settings.join("\n"));
  const files = ["--data-dir", dataDir, "--config", config];
  const child = spawn(program, [...command, ...files, "--listen", "127.0.0.1:0", "--no-rate-limits"]);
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
async function startPreview(serverUrl: string, port: number, outDir: string) {
  process.env.WAYMEET_URL = serverUrl;
  const policy = (await fetch(serverUrl)).headers.get("Content-Security-Policy");
  return preview({
    build: { outDir },
    preview: {
      host: "127.0.0.1",
      port,
      strictPort: true,
      headers: policy ? { "Content-Security-Policy": policy } : {},
    },
  });
}
