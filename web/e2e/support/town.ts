import type { BrowserContextOptions } from "@playwright/test";
import { type Answer, serveOnLoopback } from "./loopback";
import type { Person } from "./person";
import { startServer } from "./server";
import { test as base } from "./test";

/** A Wednesday at 10:00 in Wayford, so that no test depends on when it is run. */
export const TOWN_CLOCK_START = "2026-06-10T08:00:00Z";

const DEMO_PASSWORD = "Waymeet-demo-1";
const CENTRE = { lat: 45.0677, lon: 7.6825 };
const BLOCK_M = 110;

function corner(north: number, east: number) {
  return { lat: CENTRE.lat + (north * BLOCK_M) / 111_195, lon: CENTRE.lon + (east * BLOCK_M) / 78_534 };
}

/** As in town/src/frame.rs. */
export const LANDMARKS = {
  "Market Square": corner(0, 0),
  "Quince Cottage": corner(-9, -14),
  "Foundry Works": corner(11, 8),
  "Heron Park": corner(-16, -3),
  "Wayford Central": corner(-7, 0),
  "University Gate": corner(11, -4),
};

interface TownFixtures {
  /** Someone who has signed up in Wayford, and stands at Quince Cottage. */
  resident(name: string, options?: BrowserContextOptions): Promise<Person>;
  /** The same, but not signed in, and with no page open yet. */
  townVisitor(name: string, options?: BrowserContextOptions): Promise<Person>;
  /** One of the demo's own accounts, signed in. */
  demoUser(name: "ada" | "ben" | "cam", options?: BrowserContextOptions): Promise<Person>;
}

interface TownServers {
  town: { url: string; dataDir: string };
  /** The one server on loopback that the town may fetch calendars from. It gives whatever `answer` is. */
  calendarHost: { url: string; answer: Answer };
}

/** The demo town runs on a second server, started when a test first needs it. */
export const test = base.extend<TownFixtures, TownServers>({
  calendarHost: [
    async ({ browserName: _ }, use) => {
      const { url, stop } = await serveOnLoopback(() => host.answer);
      const host: TownServers["calendarHost"] = { url, answer: { status: 404 } };
      await use(host);
      await stop();
    },
    { scope: "worker" },
  ],

  town: [
    async ({ calendarHost }, use) => {
      const server = await startServer(
        ["demo", "--mqtt-listen", "off", "--clock-start", TOWN_CLOCK_START],
        [`calendar_origin = ["${calendarHost.url}"]`],
      );
      await use(server);
      await server.stop();
    },
    { scope: "worker", timeout: 180_000 },
  ],

  townVisitor: async ({ town, visitor }, use) => {
    const { lat, lon } = LANDMARKS["Quince Cottage"];
    const geolocation = { latitude: lat, longitude: lon, accuracy: 8 };
    await use(async (name, options) => {
      const person = await visitor(name, {
        baseURL: town.url,
        timezoneId: "Europe/Rome",
        geolocation,
        ...options,
      });
      person.dataDir = town.dataDir;
      return person;
    });
  },

  demoUser: async ({ townVisitor }, use) => {
    await use(async (name, options) => {
      const person = await townVisitor(name, options);
      await person.page.goto("/");
      await person.page.locator('input[name="login"]').fill(name);
      await person.page.locator('input[name="password"]').fill(DEMO_PASSWORD);
      await person.page.keyboard.press("Enter");
      await person.page.locator(".navigation").waitFor();
      return person;
    });
  },

  resident: async ({ townVisitor }, use) => {
    await use(async (name, options) => {
      const person = await townVisitor(name, options);
      await person.page.goto("/");
      await person.signUp();
      return person;
    });
  },
});

export { expect } from "@playwright/test";
