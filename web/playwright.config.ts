import { defineConfig } from "@playwright/test";
import { CHROMIUM_FLAGS, findChromium } from "./e2e/support/chromium";

/** These share the demo town. The rest share a plain server, or start one of their own. */
const IN_TOWN =
  /\/(calendar.*|city-languages|concerns|day-plans|journeys|live-city|parking|party-trips)\.spec\.ts$/;

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./e2e/support/global-setup.ts",
  // One test at a time on each server.
  workers: 2,
  projects: [
    { name: "town", testMatch: IN_TOWN, workers: 1 },
    { name: "plain", testIgnore: IN_TOWN, workers: 1 },
  ],
  forbidOnly: true,
  timeout: 180_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    actionTimeout: 20_000,
    locale: "en-US",
    timezoneId: "Europe/Berlin",
    viewport: { width: 390, height: 844 },
    // Each frame of a gliding map is drawn in software. The map's own tests let it glide.
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS },
  },
});
