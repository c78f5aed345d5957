import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "vite";
import { startSmsService } from "./messages";
import { startProvider } from "./openid-provider";
import { startServer } from "./server";

/** Starts the real server for the whole run. Playwright calls the returned function at the end. */
export default async function globalSetup() {
  const stops: (() => unknown)[] = [];
  async function stopAll() {
    for (const stop of stops.toReversed()) await stop();
  }

  try {
    if (process.env.WAYMEET_E2E_PREVIEW) {
      const outDir = await mkdtemp(join(tmpdir(), "waymeet-preview-"));
      stops.push(() => rm(outDir, { recursive: true, force: true }));
      await build({ logLevel: "warn", build: { outDir, emptyOutDir: true } });
      process.env.WAYMEET_E2E_BUILD = outDir;
    }
    const [provider, sms] = [await startProvider(), await startSmsService()];
    stops.push(provider.stop, sms.stop);
    const settings = [`push_origin = ["${sms.url}"]`, sms.settings, provider.settings];
    const server = await startServer(["serve", "--mqtt-listen", "127.0.0.1:0"], settings);
    stops.push(server.stop);
    process.env.WAYMEET_E2E_URL = server.url;
    process.env.WAYMEET_E2E_DATA_DIR = server.dataDir;
    process.env.WAYMEET_E2E_SMS_URL = sms.url;
    return stopAll;
  } catch (error) {
    await stopAll();
    throw error;
  }
}
