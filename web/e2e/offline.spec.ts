import { expect, test } from "./support/test";

test("fixes taken offline outlast a reload and catch up", async ({ user }) => {
  const [ida, ivo] = [await user("ida"), await user("ivo")];
  await ivo.standAt(900);
  await ivo.join((await ida.createParty()).pin);
  await expect(ida.row("ivo")).toContainText("900 m to go");
  await ivo.open("Parties");
  await ivo.page.evaluate(() => navigator.serviceWorker.ready);

  await ivo.page.context().setOffline(true);
  await ivo.sees("You’re offline");
  await ivo.standAt(800);
  await ivo.sees(/1 position waiting/);
  await ivo.page.reload();
  await ivo.sees(/[2-9] positions waiting/);
  await ivo.standAt(700);
  await ivo.sees(/[3-9] positions waiting/);
  await expect(ida.row("ivo")).toContainText("900 m to go");

  const batch = ivo.page.waitForResponse("**/api/v1/me/locations");
  await ivo.page.context().setOffline(false);
  expect((await batch).ok()).toBe(true);
  await expect(ida.row("ivo")).toContainText("700 m to go");
  await expect(ivo.page.getByText(/offline|Reconnecting/)).toHaveCount(0);
  await ivo.open("Stats");
  await expect(ivo.figure("Positions")).toHaveText(/^[4-9]$/);
});

test("an open party catches up on what it missed", async ({ user }) => {
  const [jan, joy] = [await user("jan"), await user("joy")];
  await joy.join((await jan.createParty()).pin);
  await expect(joy.marker("jan")).toBeVisible();
  await joy.page.context().setOffline(true);
  await joy.sees("You’re offline");
  await jan.standAt(600);
  await expect(jan.row("jan")).toContainText("600 m to go");
  await expect(joy.row("jan")).not.toContainText("600 m to go");

  await joy.page.context().setOffline(false);
  await expect(joy.row("jan")).toContainText("600 m to go");
});

test("signing out offline leaves no position or token behind", async ({ user }) => {
  const kim = await user("kim");
  await kim.open("Account");
  await kim.sees("kim@example.org");
  await kim.page.context().setOffline(true);
  await kim.page.getByRole("switch", { name: "Record my trips" }).check();
  await kim.sees("1 position waiting");
  await kim.press("Sign out");
  expect(await kim.page.evaluate(() => Object.keys(localStorage))).toEqual(["waymeet.clock-offset"]);
});

test("deleting the history also drops fixes that are waiting to be sent", async ({ user }) => {
  const kai = await user("kai");
  await kai.open("Account");
  await kai.sees(kai.email);
  await kai.page.context().setOffline(true);
  await kai.page.getByRole("switch", { name: "Record my trips" }).check();
  await kai.sees("1 position waiting");
  await kai.page.getByRole("switch", { name: "Record my trips" }).uncheck();
  await kai.press("Delete location history");
  await kai.press("Delete location history");
  await expect(kai.page.getByText("position waiting")).toHaveCount(0);
});
