import { block, openMenu, settleIn, THURSDAY } from "./support/calendar";
import { inspect } from "./support/inspect";
import { serveOnLoopback } from "./support/loopback";
import { expect, test } from "./support/town";

/** Each is an hour on Thursday. */
function ical(...events: [title: string, hour: string, place?: string][]): string {
  const lines = events.flatMap(([title, hour, place]) => [
    "BEGIN:VEVENT",
    `UID:${title}`,
    `SUMMARY:${title}`,
    `DTSTART:20260611T${hour}0000`,
    "DURATION:PT1H",
    ...(place ? [`LOCATION:${place}`] : []),
    "END:VEVENT",
  ]);
  return ["BEGIN:VCALENDAR", "VERSION:2.0", ...lines, "END:VCALENDAR", ""].join("\r\n");
}

test("a file is imported, searched, deleted from and published", async ({ resident }) => {
  const ines = await resident("ines");
  const { page } = ines;
  await settleIn(ines);
  await openMenu(ines);
  await ines.open("Other calendars");
  const events = ical(
    ["Choir altos", "09"],
    ["Choir tenors", "11"],
    ["Tax office", "15", "Zxqv"],
    ["Broken", "xx"],
  );
  for (const report of ["3 new · 1 left out", "3 unchanged · 1 left out"]) {
    await ines.press(/^Import a file/);
    await page
      .getByLabel("iCalendar file")
      .setInputFiles({ name: "mine.ics", mimeType: "text/calendar", buffer: Buffer.from(events) });
    await ines.press("Import");
    await ines.sees(report);
    await expect(ines.row("Broken")).toContainText(/line \d+ · left out/);
    await inspect(ines, "calendar-imported");
    await ines.press("Done");
  }

  await page.goto(THURSDAY);
  await ines.press("Where is “Zxqv”?");
  await inspect(ines, "calendar-place-question");
  await ines.pickPlace("Search for the place", "Market Square");
  await expect(page.locator(".grid-trip").first()).toHaveAttribute("title", /^To Zxqv.*Leave by 14:/);

  await ines.press("Search and select");
  const found = ines.sheet.getByRole("listitem");
  await ines.fill({ "Title, place, notes or tag": "bassoon" });
  await ines.sees("No appointment has those words");
  await ines.fill({ "Title, place, notes or tag": "choir" });
  await expect(found).toHaveText([/^Choir/, /^Choir/]);
  await page.getByRole("checkbox", { name: "Select Choir altos" }).check();
  await ines.press("Select all");
  await inspect(ines, "calendar-search");
  await ines.press("Delete 2 appointments");
  await ines.press("Delete");
  await expect(block(ines, "Choir")).toHaveCount(0);
  await ines.press("Undo");
  await expect(block(ines, "Choir")).toHaveCount(2);

  await ines.press("Settings and more");
  await ines.open("Other calendars");
  const address = page.locator("main dd code");
  await ines.press("Publish my calendar");
  const first = await address.innerText();
  expect(await (await page.request.get(first)).text()).toContain("SUMMARY:Travel: Tax office");
  await inspect(ines, "calendar-feed");
  await ines.press("New address");
  await ines.press("New address");
  await expect(address).not.toHaveText(first);
  const second = await address.innerText();
  const statuses = () =>
    Promise.all([first, second].map(async (url) => (await page.request.get(url)).status()));
  expect(await statuses()).toEqual([404, 200]);
  await ines.press("Stop publishing");
  await ines.press("Stop publishing");
  await ines.sees("Publish my calendar");
  expect(await statuses()).toEqual([404, 404]);
});

test("a subscription follows its calendar, outlasts a failure, and takes its events away", async ({
  resident,
  calendarHost,
}) => {
  const sven = await resident("sven");
  const { page } = sven;
  await openMenu(sven);
  await sven.open("Other calendars");
  await sven.press(/^Subscribe to a calendar/);
  let timesAsked = 0;
  const unlisted = await serveOnLoopback(() => ({ json: ++timesAsked }));
  try {
    await sven.fill({ "Calendar address": `${unlisted.url}/team.ics`, "Name (optional)": "Team" });
    await sven.press("Subscribe");
    await expect(sven.sheet.getByRole("alert")).toContainText("must start with https://");
    await inspect(sven, "calendar-subscribe");
  } finally {
    await unlisted.stop();
  }
  expect(timesAsked).toBe(0);

  calendarHost.answer = { ical: ical(["Kick-off", "09"], ["Review", "11"]) };
  await sven.fill({ "Calendar address": `${calendarHost.url}/team.ics` });
  await sven.press("Subscribe");
  await sven.sees("2 new");
  await sven.press("Done");
  calendarHost.answer = { ical: ical(["Review", "12"], ["Party", "17"]) };
  await sven.press("Fetch Team now");
  await sven.sees("1 new · 1 updated · 1 removed");
  await sven.press("Done");
  calendarHost.answer = { status: 503, html: "<h1>Down</h1>" };
  await sven.press("Fetch Team now");
  await expect(sven.row("Team")).toContainText("503");
  await inspect(sven, "calendar-sources");

  await page.goto(THURSDAY);
  await expect(page.locator(".grid-entry")).toHaveText([/Review.*12:00/, /Party.*17:00/]);
  await sven.press("Settings and more");
  await sven.open("Other calendars");
  await sven.press("Unsubscribe from Team");
  await sven.press("Unsubscribe");
  await expect(sven.row("Team")).toHaveCount(0);
  await page.goto(`${THURSDAY}&view=list`);
  await expect(page.getByRole("region", { name: "11 Jun" })).toContainText("Nothing planned");
});
