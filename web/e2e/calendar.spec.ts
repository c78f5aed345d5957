import { add, block, draft, edit, THURSDAY } from "./support/calendar";
import { inspect } from "./support/inspect";
import type { Person } from "./support/person";
import { expect, test } from "./support/town";

const DESKTOP = { viewport: { width: 1280, height: 800 } };

const lunchOn = ({ page }: Person, day: string) =>
  page.getByRole("region", { name: day }).locator(".grid-break");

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
  await phone.open("Account");
  await phone.press("Sign out");
  await phone.sees("Your calendar has 2 changes that only this device knows of.");
  await inspect(phone, "sign-out-unsent");
  await phone.press("Close");
  await phone.page.goto(THURSDAY);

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

test("a finger scrolls, or after a long press moves a date of a series; an overlap gets its primary", async ({
  resident,
}) => {
  const fay = await resident("fay", { hasTouch: true });
  const { page } = fay;
  await page.goto(THURSDAY);
  await draft(fay, "Swim", "11:00");
  await fay.select("Repeats", "Daily");
  await inspect(fay, "appointment-repeats");
  await fay.press("Save");
  await expect(fay.sheet).toHaveCount(0);

  const screen = await page.context().newCDPSession(page);
  /** Upwards, by the block's own height of an hour. */
  async function swipe(beforeMoving?: () => Promise<unknown>) {
    const box = await block(fay, "Swim").boundingBox();
    if (!box) throw new Error("The appointment is not drawn.");
    const at = (heights: number) => [{ x: box.x + box.width / 2, y: box.y + box.height * heights }];
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0.5) });
    await beforeMoving?.();
    for (const heights of [0, -0.25, -0.5])
      await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(heights) });
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }
  const scrolled = () => page.locator(".time-grid").evaluate((grid) => grid.scrollTop);
  await block(fay, "Swim").evaluate((entry) => entry.scrollIntoView({ block: "center" }));
  const before = await scrolled();
  await swipe(() => expect(block(fay, "Swim")).toHaveClass(/dragged/));
  await fay.sees("Move “Swim”");
  expect(await scrolled()).toBe(before);
  await inspect(fay, "appointment-scope");
  await fay.press("This one");
  await expect(block(fay, "Swim")).toContainText("10:00 – 11:00");

  await draft(fay, "Call", "10:30");
  await fay.press("Save");
  await fay.sees(/overlap by 30 min/);
  await fay.press("Save anyway");
  await fay.press("1 warning");
  await expect(page.getByRole("radio", { name: "Swim" })).toBeChecked();
  await page.getByRole("radio", { name: "Call" }).click();
  await expect(page.getByRole("radio", { name: "Call" })).toBeChecked();
  await inspect(fay, "calendar-primary");
  await fay.press("Close");

  await page.goto("/calendar?date=2026-06-13");
  await edit(fay, "Swim");
  await fay.choose("This and later");
  await fay.fill({ Title: "Sauna" });
  await fay.press("Save");
  await expect(block(fay, "Sauna")).toHaveCount(1);
  await fay.choose("Week");
  await expect(block(fay, "Swim")).toHaveText([/10:00/, /11:00/]);
  await expect(block(fay, "Sauna")).toHaveCount(2);

  // With the page's timers stopped, no press grows long, however slow the machine is.
  await page.clock.install();
  await page.goto("/calendar?date=2026-06-12");
  await block(fay, "Swim").evaluate((entry) => entry.scrollIntoView({ block: "center" }));
  await page.clock.pauseAt(Date.now() + 60_000);
  const atRest = await scrolled();
  await swipe();
  await expect.poll(scrolled).toBeGreaterThan(atRest);
  await expect(block(fay, "Swim")).toContainText("11:00 – 12:00");
});
