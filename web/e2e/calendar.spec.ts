import type { Locator } from "@playwright/test";
import { inspect } from "./support/inspect";
import type { Person } from "./support/person";
import { expect, test } from "./support/town";

/** The day after the one that the town's clock starts on. */
const THURSDAY = "/calendar?date=2026-06-11";
const DESKTOP = { viewport: { width: 1280, height: 800 } };

const block = ({ page }: Person, title: string) => page.locator(".grid-entry", { hasText: title });
const lunchOn = ({ page }: Person, day: string) =>
  page.getByRole("region", { name: day }).locator(".grid-break");

async function setClock(field: Locator, clock: string) {
  const [hour = 0, minute = 0] = clock.split(":").map(Number);
  await field.getByLabel("Hour").selectOption(String(hour));
  await field.getByLabel("Minute").selectOption(String(minute));
}

/** Fills in an appointment of an hour. */
async function draft(person: Person, title: string, start: string) {
  await person.press("New appointment");
  await person.fill({ Title: title });
  await setClock(person.page.getByRole("group", { name: "Starts" }), start);
}

async function add(person: Person, title: string, start: string) {
  await draft(person, title, start);
  await person.press("Save");
  await expect(person.sheet).toHaveCount(0);
}

async function edit(person: Person, title: string) {
  await block(person, title).click();
  await person.press("Edit");
}

test("lunch moves for one meeting, and is shortened for another only once confirmed", async ({
  resident,
}) => {
  const lina = await resident("lina");
  const { page } = lina;
  await lina.open("Calendar");
  await lina.press("Settings and more");
  await lina.open("Breaks");
  await lina.press("Add a break");
  await inspect(lina, "break");
  await lina.press("Save");
  await expect(lina.row("Lunch")).toContainText("12:00 – 14:00 · 1 h, at least 30 min");

  await page.goto(THURSDAY);
  await expect(lunchOn(lina, "11 Jun")).toContainText("12:00 – 13:00");
  await add(lina, "Budget", "12:00");
  await expect(lunchOn(lina, "11 Jun")).toContainText("13:00 – 14:00");

  await draft(lina, "Interview", "13:30");
  await inspect(lina, "appointment-form");
  await lina.press("Save");
  await lina.sees("Lunch is shortened to 30 min, that day only.");
  await expect(block(lina, "Interview")).toHaveCount(0);
  await inspect(lina, "appointment-warning");
  await lina.press("Save anyway");
  await expect(lunchOn(lina, "11 Jun")).toContainText("13:00 – 13:30");
  await inspect(lina, "calendar-day");
  await lina.choose("Week");
  await expect(lunchOn(lina, "12 Jun")).toContainText("12:00 – 13:00");

  await lina.press("Settings and more");
  await lina.press("History");
  await lina.row("Interview").getByRole("button", { name: "Undo" }).click();
  await lina.press("Close");
  await expect(block(lina, "Interview")).toHaveCount(0);
  await expect(lunchOn(lina, "11 Jun")).toContainText("13:00 – 14:00");
});

test("edits made offline reach a second device, and one that conflicts is asked about", async ({
  resident,
  townVisitor,
}) => {
  const [phone, desk] = [await resident("milo"), await townVisitor("milo", DESKTOP)];
  await desk.page.goto(THURSDAY);
  await desk.signIn();
  await phone.page.evaluate(() => navigator.serviceWorker.ready);
  await phone.page.goto(THURSDAY);
  await add(phone, "Dentist", "09:00");
  await expect(block(desk, "Dentist")).toContainText("09:00 – 10:00");

  await phone.page.context().setOffline(true);
  await phone.sees("You’re offline");
  await add(phone, "Gym", "17:00");
  await edit(phone, "Dentist");
  await phone.fill({ Title: "Dentist, with the X-rays" });
  await phone.press("Save");
  await phone.page.reload();
  await phone.sees("2 changes waiting to sync");
  await expect(block(phone, "X-rays").getByRole("img", { name: "Not synced yet" })).toBeVisible();
  await inspect(phone, "calendar-offline");

  // The block is an hour high, so this moves it by one.
  await block(desk, "Dentist").hover();
  const box = await block(desk, "Dentist").boundingBox();
  if (!box) throw new Error("The appointment is not drawn.");
  await desk.page.mouse.down();
  await desk.page.mouse.move(box.x + box.width / 2, box.y + box.height * 1.5, { steps: 3 });
  await desk.page.mouse.up();
  await expect(desk.page.getByRole("button", { name: "Undo" })).toBeVisible();
  await expect(block(desk, "Dentist")).toContainText("10:00 – 11:00");
  await expect(block(desk, "Gym")).toHaveCount(0);

  await phone.page.context().setOffline(false);
  await expect(block(desk, "Gym")).toContainText("17:00 – 18:00");
  await phone.press(/needs your decision/);
  await expect(phone.sheet.getByRole("row", { name: /^Time/ })).toContainText("10:00 – 11:00");
  await expect(block(desk, "X-rays")).toHaveCount(0);
  await inspect(phone, "appointment-conflict");
  await phone.press("Apply my changes");
  await expect(block(desk, "X-rays")).toContainText("10:00 – 11:00");
  await expect(phone.page.getByRole("img", { name: "Not synced yet" })).toHaveCount(0);

  await phone.open("Account");
  await phone.press("Sign out");
  await expect
    .poll(() => phone.page.evaluate(() => Object.keys(localStorage)))
    .toEqual(["waymeet.clock-offset"]);
});
