import { it } from "../src/i18n/it";
import { zhHans } from "../src/i18n/zh-Hans";
import { THURSDAY } from "./support/calendar";
import { inspect } from "./support/inspect";
import type { Person } from "./support/person";
import { expect, test } from "./support/town";

/** For each screen its address, and something that shows it has loaded. */
type Screens = Record<string, [path: string, loaded: string]>;

const OF_A_RIDER: Screens = {
  calendar: [THURSDAY, ".grid-trip"],
  preferences: ["/calendar/preferences", ".preferences"],
  sources: ["/calendar/sources", ".card"],
  tickets: ["/tickets/advice", ".on-sale"],
  habits: ["/habits?week=2026-06-01", ".tiles"],
  parking: ["/parking", ".lots-tile"],
  bus: ["/bus", ".next-buses"],
};
const OF_A_MANAGER: Screens = {
  dispatch: ["/dispatch", ".route-card"],
  drivers: ["/dispatch/drivers", ".desk-columns"],
  demand: ["/dispatch/demand", "canvas"],
};

/** Follows a link rather than loading the app anew, which costs seconds each time. */
function follow({ page }: Person, path: string) {
  return page.evaluate((href) => {
    const link = document.body.appendChild(Object.assign(document.createElement("a"), { href }));
    link.click();
    link.remove();
  }, path);
}

for (const [locale, words] of Object.entries({ it, zh: zhHans })) {
  test(`the calendar, parking and bus screens fit a phone in ${locale}`, async ({ demoUser }) => {
    async function tour(name: "ada" | "ben" | "cam", screens: Screens) {
      const person = await demoUser(name, { locale });
      await expect(person.page.locator("html")).toHaveAttribute("lang", words.language);
      for (const [screen, [path, loaded]] of Object.entries(screens)) {
        await follow(person, path);
        await expect(person.page.locator(`main ${loaded}`).first()).toBeVisible();
        await inspect(person, `${locale}-${screen}`);
      }
      return person;
    }
    const ada = await tour("ada", OF_A_RIDER);
    await follow(ada, "/parking");
    await ada.page.locator("main a:has(.lots-tile)").nth(1).click();
    await expect(ada.page.locator(".car-park-figures")).toBeVisible();
    await inspect(ada, `${locale}-car-park`);
    await follow(ada, THURSDAY);
    for (const [screen, opener] of Object.entries({
      trip: ".grid-trip",
      editor: ".calendar-tools .primary",
    })) {
      await ada.page.locator(opener).first().click();
      await inspect(ada, `${locale}-${screen}`);
      await ada.press(words.common.close);
    }
    await ada.page.close();
    await (await tour("ben", OF_A_MANAGER)).page.close();
    await tour("cam", { drive: ["/drive", ".drive-card"] });
  });
}
