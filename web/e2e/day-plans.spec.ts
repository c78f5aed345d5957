import { block, draft, openMenu, settleIn, THURSDAY } from "./support/calendar";
import { inspect } from "./support/inspect";
import { mailed } from "./support/messages";
import type { Person } from "./support/person";
import { expect, LANDMARKS, test } from "./support/town";

const trips = ({ page }: Person) => page.locator(".grid-trip");
const planned = ({ sheet }: Person) => sheet.locator(".trip-option").first();

function visit(person: Person, title: string, location: object, start: string, end: string) {
  return person.call("POST", "/appointments", { title, location, start, end, confirm: true });
}

test("trips follow preferences, tags and pins, and cost nothing with a ticket", async ({ resident }) => {
  const olga = await resident("olga");
  const { page } = olga;
  await settleIn(olga);
  await openMenu(olga);
  await olga.open("Travel preferences");
  await olga.choose("Cheapest");
  await olga.press("Move up: Any transit");
  await olga.press(/^2\s*Walk/);
  await olga.fill({ "Up to (km)": "1.5" });
  await olga.press("Rule out some hours");
  await inspect(olga, "plan-mode");
  await olga.press("Done");
  await olga.press("Save");
  await olga.sees("Your days are planned again.");
  await page.reload();
  await expect(olga.row("Walk")).toContainText("Up to 1.5 km · Not 22:00 – 06:00");
  await inspect(olga, "plan-preferences");
  await olga.open("Tags");
  await olga.press("Add a tag");
  await olga.fill({ Name: "Client", "Minutes to arrive early": "20" });
  await olga.press("Any transit");
  await olga.press("Taxi");
  await inspect(olga, "plan-tag");
  await olga.press("Save");
  await expect(olga.row("Client")).toContainText("Any transit, Taxi · 20 min early");

  await page.goto(THURSDAY);
  await draft(olga, "Pitch", "10:00");
  await olga.pickPlace("Place", "Foundry Works");
  await olga.choose("Work");
  await page.getByText("Tag, passengers, notes and more").click();
  await olga.select("Tag", "Client");
  await page.getByRole("switch", { name: /^Baggage/ }).check();
  await olga.press("Save");
  await expect(trips(olga)).toHaveCount(2);
  await expect(trips(olga).last()).toHaveAttribute("title", /^The way home/);
  await trips(olga).first().click();
  await expect(planned(olga)).toContainText(/09:([0-3]\d|40).*€.*Awkward with baggage.*Suggested/);
  await inspect(olga, "calendar-trip");
  await olga.options.filter({ hasText: "Carries your baggage" }).click();
  await olga.press("Choose this");
  await expect(planned(olga)).toContainText(/Carries your baggage.*Your choice/);
  await olga.press("Pin");
  await expect(planned(olga)).toContainText(/Carries your baggage.*Pinned/);
  await olga.press("Let the plan choose");
  await expect(planned(olga)).toContainText(/Awkward with baggage.*Suggested/);
  await olga.press("Close");

  await draft(olga, "Picnic", "11:00");
  await olga.pickPlace("Place", "Heron Park");
  await olga.press("Save");
  await olga.sees(/You would reach “Picnic” \d+ min late/);

  await page.goto("/tickets/advice");
  await olga.sees("2 rides at the usual fare");
  await olga.choose("A stay");
  await olga.select("Rides a day", "4");
  await expect(page.getByRole("heading", { name: /in all/ })).toContainText("€16.00 in all · saves");
  await expect(olga.row("Week pass").getByRole("link")).toHaveAttribute(
    "href",
    /^https:\/\/tickets\.wayford\.example/,
  );
  await inspect(olga, "tickets-advice");
  await olga.press("Mark as bought");
  await olga.open("Mine");
  await olga.row("Week pass").getByRole("button", { name: "Start", exact: true }).click();
  await expect(olga.row("Week pass")).toContainText(/Valid.*Until/);
  await olga.press("Record a ticket");
  await olga.fill({ Name: "Ferry card", Price: "9" });
  await olga.select("Valid for", "Several rides");
  await olga.fill({ Rides: "10", "Booking or pass number (optional)": "4111 1111 1111 1111" });
  await olga.press("Save");
  await expect(olga.sheet.getByRole("alert")).toContainText("card");
  await inspect(olga, "ticket-form");
  await olga.fill({ "Booking or pass number (optional)": "F-204" });
  await olga.press("Save");
  await olga.row("Ferry card").getByRole("button", { name: "Use a ride" }).click();
  await expect(olga.row("Ferry card")).toContainText("9 left");
  await inspect(olga, "tickets");
  await page.goto(THURSDAY);
  await trips(olga).first().click();
  await expect(planned(olga)).toContainText("Free");
});

test("a guest accepts, gets a trip of their own, and the appointment becomes a party", async ({
  resident,
}) => {
  const [hana, gus] = [await resident("hana"), await resident("gus")];
  await hana.verifyEmail();
  await settleIn(gus);
  const park = { name: "Heron Park", ...LANDMARKS["Heron Park"] };
  await visit(hana, "Frisbee", park, "2026-06-11T14:00:00Z", "2026-06-11T15:00:00Z");
  await gus.verifyEmail();
  await gus.page.goto(THURSDAY);
  await hana.page.goto(THURSDAY);
  await block(hana, "Frisbee").click();
  await hana.press("Invite guests");
  await hana.fill({ "Email addresses": `${gus.email}, newcomer@example.org` });
  await hana.press("Send invitations");
  await expect(hana.row("newcomer@example.org")).toContainText("Invited to sign up");
  await mailed("newcomer@example.org", /Heron Park.*sign up/, hana.dataDir);

  await gus.press("Invitation: Frisbee");
  await gus.sees("hana invited you");
  await inspect(gus, "calendar-invitation");
  await gus.press("Decline");
  await expect(hana.row("gus")).toContainText("Declined");
  await gus.press("Settings and more");
  await gus.press("Invitations");
  await gus.press(/^Frisbee/);
  await gus.press("Accept");
  await expect(hana.row("gus")).toContainText("Going");
  await expect(trips(gus).first()).toHaveAttribute("title", /^To Heron Park.*Leave by 15:/);
  await inspect(hana, "calendar-guests");

  await hana.press("Make it a party");
  await expect(hana.page.getByRole("heading", { name: "Frisbee", level: 1 })).toBeVisible();
  await block(gus, "Frisbee").click();
  await gus.press("Go to the party");
  await expect(hana.row("gus")).toBeVisible();
});

test("it is time to leave, and an appointment in another town becomes a trip away", async ({ resident }) => {
  const tove = await resident("tove");
  const { page } = tove;
  await settleIn(tove);
  await tove.call("PUT", "/me/plan-preferences", { modes: ["walk"], last_resorts: [] });
  // With 18 minutes on foot and five to spare, the time to leave is under ten minutes off.
  const bakery = { name: "Bakery", ...LANDMARKS["Quince Cottage"], lon: LANDMARKS["Heron Park"].lon };
  await visit(tove, "Breakfast", bakery, await tove.timeIn(31 * 60), await tove.timeIn(60 * 60));
  await expect(page.getByRole("region", { name: "Up next" })).toContainText(/Breakfast.*Leave by/);
  await inspect(tove, "home-up-next");
  await tove.openNotices();
  await expect(tove.row("Leave by")).toContainText("Breakfast");

  await tove.become("manager");
  await page.goto("/tickets/catalogue");
  await tove.press("Add an operator");
  await tove.fill({ Name: "Swift Coaches", "Checkout link (optional)": "https://swift.example/buy" });
  await tove.select("Sells for trips away", "Coaches");
  await tove.press("Save");
  const coaches = page.getByRole("region", { name: "Swift Coaches" });
  await coaches.getByRole("button", { name: "Add a ticket" }).click();
  await tove.fill({ Name: "Saver", Price: "12" });
  await tove.press("Save");
  await expect(coaches).toContainText("Saver · €12.00");
  await inspect(tove, "tickets-catalogue");

  const hall = { name: "Eastport Hall", lat: 45.4, lon: 9.9 };
  await visit(tove, "Trade fair", hall, "2026-06-19T07:00:00Z", "2026-06-20T13:00:00Z");
  await page.goto("/calendar?date=2026-06-18&view=list");
  await tove.press("Plan a trip to Eastport Hall");
  await tove.sheet
    .getByRole("region", { name: "There" })
    .getByRole("button", { name: /^Coach/ })
    .click();
  await expect(page.getByRole("link", { name: /^Book with Swift Coaches/ }).first()).toHaveAttribute(
    "href",
    "https://swift.example/buy",
  );
  await inspect(tove, "calendar-away");
  await tove.press("Add to my calendar");
  await expect(tove.sheet).toHaveCount(0);
  await expect(page.getByRole("button", { name: /^Plan a trip/ })).toHaveCount(0);
  await expect(tove.row("Outward journey")).toContainText("Coach · To Eastport Hall");
  await expect(tove.row("Lodging").first()).toBeVisible();
  await inspect(tove, "calendar-away-list");

  await tove.press("Settings and more");
  await tove.open("Weekly report");
  await inspect(tove, "habits-off");
  await tove.press("Keep my habits");
  await tove.sees("Nothing recorded that week");
  await tove.press("Stop and forget");
  await tove.press("Stop and forget");
  await tove.sees("See how your weeks go");
});

test("the demo's rider has a full day and a weekly report", async ({ demoUser }) => {
  const ada = await demoUser("ada");
  await ada.page.goto(THURSDAY);
  await expect(ada.page.locator(".grid-entry")).toHaveText([
    /Stand-up/,
    /Design review/,
    /Coffee/,
    /Italian class/,
  ]);
  await expect(ada.page.locator(".grid-break")).toContainText("Lunch");
  await expect(trips(ada)).toHaveCount(4);
  await ada.page.goto("/habits");
  await ada.open("The week before");
  await expect(ada.page.getByRole("heading", { name: /^1 Jun/ })).toBeVisible();
  await expect(ada.figure("On time").first()).toHaveText(/^\d+ of \d+/);
  await expect(ada.figure("Travel time").first()).toHaveText(/^\d+ h/);
  await expect(ada.page.getByRole("region", { name: "By way of travel" })).toContainText("CO₂");
  await inspect(ada, "habits");
});
