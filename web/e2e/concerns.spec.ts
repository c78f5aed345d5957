import { inspect } from "./support/inspect";
import { expect, LANDMARKS, test } from "./support/town";

const OFFICE = LANDMARKS["Foundry Works"];
const TO_OFFICE = `/go?to=${OFFICE.lat},${OFFICE.lon}&to_name=Foundry%20Works`;
const METRO_ALERT = "Signal repairs on the metro";

test("a traveller is rerouted by a concern that a manager adds", async ({ resident }) => {
  const [tina, marco] = [await resident("tina"), await resident("marco")];
  const { page } = tina;
  await page.goto(`${TO_OFFICE}&modes=bus`);
  await tina.options
    .filter({ has: page.locator(".line-badge") })
    .first()
    .click();
  await tina.press("Start journey");
  await expect(page).toHaveURL("/journey");
  const lines = page.getByRole("list", { name: "Steps" }).locator(".line-badge");
  const line = await lines.first().innerText();

  await marco.become("manager");
  await marco.open("Concerns");
  await marco.press("Add a concern");
  await marco.fill({ Title: "Burst water main", Message: "Buses are held at the bridge." });
  await marco.press("Publish");
  await marco.sees("Add at least one line or stop.");
  await marco.fill({ Lines: line });
  await marco.press(new RegExp(`^Add ${line} `));
  await inspect(marco, "concern-form");
  await marco.press("Publish");
  await expect(marco.row("Burst water main").locator(".line-badge")).toHaveText(line);
  await inspect(marco, "concerns");

  const concerns = page.getByRole("region", { name: "1 concern" });
  await expect(concerns).toContainText("Buses are held at the bridge.");
  await expect(tina.options.first()).toBeVisible();
  await inspect(tina, "journey-concern");
  await tina.press("Keep my route");
  await expect(tina.options).toHaveCount(0);
  await tina.press("Show other ways");
  await tina.options
    .filter({ has: page.locator(".line-badge") })
    .first()
    .click();
  await expect(concerns).toHaveCount(0);
  await expect(lines.first()).toBeVisible();
  expect(await lines.allInnerTexts()).not.toContain(line);
  await expect(tina.marker("Foundry Works")).toBeVisible();
  await tina.openNotices();
  await expect(tina.row("Burst water main")).toHaveCount(1);

  await marco.press("Edit Burst water main");
  await marco.fill({ Title: "Flooded bridge", Stops: "Market Square" });
  await marco.sheet
    .getByRole("button", { name: /^Add Market Square/ })
    .first()
    .click();
  await marco.page.getByRole("switch", { name: "Ends at a set time" }).check();
  await marco.press("Save");
  await expect(marco.row("Flooded bridge")).toContainText(/At Market Square.*Until: Tomorrow/);
  await expect(marco.row("Flooded bridge").locator(".line-badge")).toHaveText(line);
  await marco.press("Remove Flooded bridge");
  await marco.press("Remove");
  await expect(marco.row("Flooded bridge")).toHaveCount(0);
});

test("options show their concerns and weather, until a concern is switched off", async ({ resident }) => {
  const uma = await resident("uma");
  const { page } = uma;
  await page.goto(`${TO_OFFICE}&modes=train`);
  const byMetro = uma.options.filter({ has: page.getByRole("img", { name: "Metro" }) }).first();
  await expect(byMetro).toContainText(`1 concern · ${METRO_ALERT}`);
  await expect(byMetro).toContainText(/On arrival: .+ °C/);
  await expect(page.getByRole("link", { name: /^Open-Meteo/ })).toBeVisible();
  await inspect(uma, "options-concerns");
  await byMetro.click();
  await uma.sees("Trains may be held between stations.");
  await uma.sees(/At the destination, \d\d:\d\d/);
  await inspect(uma, "option-concerns");

  await uma.open("Choose concerns");
  await expect(page.getByRole("button", { name: "Add a concern" })).toHaveCount(0);
  const switched = page.waitForResponse("**/api/v1/me/concerns");
  await page.getByRole("switch", { name: METRO_ALERT }).uncheck();
  await switched;
  await page.goto(`${TO_OFFICE}&modes=train`);
  await expect(byMetro).toContainText("On arrival");
  await expect(byMetro).not.toContainText("concern");
});
