import { type BrowserContext, type BrowserContextOptions, test as base, expect } from "@playwright/test";
import { Person } from "./person";

/** The browser logs every refused or failed request, and the tests cause some on purpose. */
const NETWORK_NOISE =
  /Failed to load resource: (the server responded with a status of 4|net::ERR_INTERNET_DISCONNECTED)|WebSocket.*(ERR_INTERNET_DISCONNECTED|is closed before)/;

interface Fixtures {
  /** Opens a browser profile of its own. Any script or policy error in it fails the test. */
  visitor(name: string, options?: BrowserContextOptions): Promise<Person>;
  /** A visitor who has signed up. */
  user(name: string, options?: BrowserContextOptions): Promise<Person>;
}

export const test = base.extend<Fixtures>({
  visitor: async ({ browser }, use) => {
    const contexts: BrowserContext[] = [];
    const errors: string[] = [];
    await use(async (name, options) => {
      const context = await browser.newContext({
        baseURL: process.env.WAYMEET_E2E_URL,
        permissions: ["geolocation"],
        geolocation: { latitude: 52.51, longitude: 13.405, accuracy: 8 },
        ...options,
      });
      contexts.push(context);
      context.on("weberror", (error) => errors.push(String(error.error().stack)));
      context.on("console", (message) => {
        if (message.type() === "error" && !NETWORK_NOISE.test(message.text()))
          errors.push(`${message.text()} (${message.location().url})`);
      });
      return new Person(name, await context.newPage());
    });
    for (const context of contexts) await context.close();
    expect(errors).toEqual([]);
  },

  user: async ({ visitor }, use) => {
    await use(async (name, options) => {
      const person = await visitor(name, options);
      await person.page.goto("/");
      await person.signUp();
      return person;
    });
  },
});

export { expect };
