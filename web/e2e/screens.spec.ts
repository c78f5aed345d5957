import { it } from "../src/i18n/it";
import { zhHans } from "../src/i18n/zh-Hans";
import { addReceiver } from "./support/beacons";
import { inspect } from "./support/inspect";
import { mailed, VERIFY_LINK } from "./support/messages";
import { LOGIN } from "./support/person";
import { expect, test } from "./support/test";
import { gpxOfWalks } from "./support/tracks";

test.describe.configure({ timeout: 600_000 });

test("the party screens are accessible and fit a phone", async ({ user, visitor }) => {
  const [sofia, tom] = [await visitor("sofia"), await user("tom")];
  await sofia.page.goto("/");
  await inspect(sofia, "sign-in");
  await sofia.choose("Sign up");
  await inspect(sofia, "sign-up");
  await sofia.signUp();
  await inspect(sofia, "parties-empty");
  await sofia.press("New party");
  await sofia.press("My position");
  await inspect(sofia, "new-party");
  await sofia.press("Close");

  await sofia.verifyEmail();
  await sofia.standAt(620, -520);
  const { link } = await sofia.createParty();
  await tom.standAt(-380, 640);
  await tom.page.goto(link);
  await inspect(tom, "invitation");
  await tom.press("Join and share my location");
  const steps = [
    [560, -400, -300, 600],
    [440, -380, -260, 470],
    [380, -260, -140, 420],
  ] as const;
  for (const [sofiaSouth, sofiaEast, tomSouth, tomEast] of steps) {
    await sofia.standAt(sofiaSouth, sofiaEast);
    await tom.standAt(tomSouth, tomEast);
    await expect(sofia.row("tom")).toContainText(`${Math.round(Math.hypot(tomSouth, tomEast))} m to go`);
  }
  await tom.press("Drop a pin");
  await tom.fill({ Coordinates: "52.5168, 13.4105", Label: "Bike racks" });
  await inspect(tom, "drop-pin");
  await tom.press("Drop pin");
  await expect(sofia.marker("Bike racks")).toBeVisible();
  await inspect(sofia, "party");

  const sheets = { invite: "Invite", "party-options": "Party options", sharing: /^Sharing your location/ };
  for (const [screen, button] of Object.entries(sheets)) {
    await sofia.press(button);
    await inspect(sofia, screen);
    await sofia.press("Close");
  }
  await tom.open("Parties");
  await inspect(tom, "parties");
  await sofia.press("Party options");
  await sofia.press("Complete party");
  await sofia.press("Complete party");
  await sofia.sees("This party is over");
  await inspect(sofia, "party-over");
});

test("the device, stats and account screens are accessible and fit a phone", async ({ user }) => {
  const uma = await user("uma");
  await uma.open("Devices");
  await uma.press("Add device");
  await inspect(uma, "add-device");
  await uma.press("Close");
  await uma.addDevice("OwnTracks");
  await inspect(uma, "owntracks");
  await uma.press("Done");
  const ping = await addReceiver(uma, "Desk scanner");
  await ping(21);
  await inspect(uma, "devices");
  await uma.press(/^My phone/);
  await inspect(uma, "device-rights");
  await uma.press("Close");

  await uma.open("Beacons");
  await uma.press("It’s mine");
  await uma.sees("Out of range");
  await ping(21);
  await ping(22);
  await expect(uma.row("iBeacon 1/22")).toBeVisible();
  await inspect(uma, "beacons");
  await uma.press("Add beacon");
  await inspect(uma, "add-beacon");
  await uma.press("Close");

  await uma.open("Stats");
  const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();
  await uma.importGpx(gpxOfWalks(...[122, 98, 90, 47, 22].map(hoursAgo)));
  await uma.sees("positions imported");
  await inspect(uma, "imported");
  await uma.press("Close");
  await uma.choose("7 days");
  await expect(uma.page.locator(".marker").first()).toBeAttached();
  await inspect(uma, "stats");
  await uma.page
    .getByRole("figure", { name: "By hour" })
    .evaluate((chart) => chart.scrollIntoView({ block: "center" }));
  await inspect(uma, "stats-charts");
  await uma.press("Export");
  await inspect(uma, "export");
  await uma.press("Close");

  await uma.open("Account");
  await inspect(uma, "account");
  await uma.page.context().setOffline(true);
  await uma.sees("You’re offline");
  await inspect(uma, "offline");
});

test("the sign-in, notice, security and admin screens are accessible and fit a phone", async ({
  visitor,
}) => {
  const vera = await visitor("vera", { permissions: ["notifications"] });
  await vera.page.goto("/privacy");
  await inspect(vera, "privacy");
  await vera.page.goto("/");
  await vera.signUp();
  await vera.page.goto(await mailed(vera.email, VERIFY_LINK));
  await inspect(vera, "verify");
  await vera.page.goto("/reset-password#unused");
  await inspect(vera, "reset-password");
  await vera.becomeAdmin();

  await vera.page.goto("/account/reports");
  await vera.fill({ "What went wrong?": "The map stays grey on my tablet.\nIt works on my phone." });
  await vera.choose("High");
  await vera.press("Send report");
  await vera.sees("High priority");
  await vera.page.goto("/admin");
  await inspect(vera, "admin-users");
  await vera.fill({ "Search users": "vera" });
  await vera.press(/^vera/);
  await inspect(vera, "admin-user");
  await vera.press("Close");
  await vera.open("Reports");
  await vera.page.getByRole("listitem").filter({ hasText: "stays grey" }).getByRole("button").click();
  await vera.fill({ Reply: "Thanks. Which browser is it?" });
  await inspect(vera, "admin-triage");
  await vera.press("Save");
  await inspect(vera, "admin-reports");

  const pages = {
    "admin-audit": "/admin/audit",
    reports: "/account/reports",
    security: "/account/security",
    notices: "/notices",
    "notice-settings": "/notices/settings",
  };
  for (const [screen, path] of Object.entries(pages)) {
    await vera.page.goto(path);
    await expect(vera.page.locator("main :is(li, td)").first()).toBeVisible();
    await inspect(vera, screen);
  }
  await vera.open("Account");
  await vera.press(/^Email/);
  await inspect(vera, "contact");
  await vera.press("Close");
  await vera.press("Sign out");
  await vera.press("Sign in with a code");
  await vera.fill({ [LOGIN]: "vera" });
  await vera.press("Send me a code");
  await inspect(vera, "code");
});

for (const [locale, words] of Object.entries({ it, zh: zhHans })) {
  test(`the screens fit a phone in ${locale}`, async ({ user }) => {
    const person = await user(`wen.${locale}`);
    const { page } = person;
    await person.createParty();
    const party = page.url();
    await person.open("Account");
    await person.press(/^Language/);
    await person.sheet.getByRole("combobox").selectOption(words.language);
    await person.press("Save");
    await expect(page.locator("html")).toHaveAttribute("lang", words.language);

    const pages = {
      account: "/account",
      party,
      parties: "/parties",
      security: "/account/security",
      "notice-settings": "/notices/settings",
    };
    for (const [screen, path] of Object.entries(pages)) {
      await page.goto(path);
      await expect(page.locator("main :is(li, td, .party-card)").first()).toBeVisible();
      await inspect(person, `${locale}-${screen}`);
    }
    await person.open(words.account.title);
    await person.press(words.account.signOut);
    await person.choose(words.welcome.signUp);
    await inspect(person, `${locale}-sign-up`);
  });
}
