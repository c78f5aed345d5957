import type { ActiveJourney, Leg } from "../src/api/types";
import { inspect } from "./support/inspect";
import type { Person } from "./support/person";
import { expect, LANDMARKS, test } from "./support/town";

const OFFICE = LANDMARKS["Foundry Works"];
const TO_OFFICE = `/go?to=${OFFICE.lat},${OFFICE.lon}&to_name=Foundry%20Works`;

const rides = (person: Person) => person.options.filter({ has: person.page.locator(".line-badge") });
const status = ({ page }: Person) => page.locator(".journey-status");

/** Starts the option that is open, and gives its legs. */
async function start(person: Person): Promise<Leg[]> {
  const started = person.page.waitForResponse("**/api/v1/me/journey");
  await person.press("Start journey");
  return ((await (await started).json()) as ActiveJourney).itinerary.legs;
}

test("from typing a place to arriving there", async ({ resident }) => {
  const rosa = await resident("rosa");
  const { page } = rosa;
  await page.getByRole("combobox", { name: "Where to?" }).fill("foundry w");
  await expect(page.getByRole("option").first()).toContainText("Foundry Works");
  await inspect(rosa, "home-suggestions");
  await page.keyboard.press("Enter");
  await expect(rides(rosa).first()).toContainText(/Leave by \d\d:\d\d/);
  await inspect(rosa, "options");
  await rides(rosa).first().click();
  await rosa.sees("If you miss the first ride");
  await rosa.sees("UK government’s greenhouse gas conversion factors");
  await inspect(rosa, "option");

  const ride = (await start(rosa)).findLast(({ service }) => service);
  const lastCall = ride?.intermediate_stops.at(-1)?.stop;
  if (!ride || !lastCall) throw new Error("The last ride has no stop on the way.");
  const currentStop = page.locator('[aria-current="step"] [aria-current="location"]');
  await rosa.sees("Using your location for your journey");
  await expect(status(rosa)).toContainText("Leave by");
  await rosa.moveTo(ride.from);
  await expect(status(rosa)).toContainText(`Wait at ${ride.from.name}`);
  await expect(currentStop).toContainText(`${ride.from.name}`);
  await inspect(rosa, "journey-waiting");
  await rosa.moveTo(lastCall);
  await expect(status(rosa)).toContainText(`Ride to ${ride.to.name}`);
  await expect(currentStop).toContainText(`${lastCall.name}`);
  await expect(page.getByRole("alert")).toContainText(`${ride.to.name}`);
  await expect(currentStop).toBeInViewport();
  await inspect(rosa, "journey");
  await rosa.open("Home");
  await expect(status(rosa)).toContainText("Get off at the next stop");
  await inspect(rosa, "home");
  await status(rosa).click();

  await rosa.moveTo(OFFICE);
  await expect(status(rosa)).toContainText("Arrived");
  await expect(page.locator(".status-bar.sharing")).toHaveCount(0);
  await rosa.open("Go");
  await expect(rosa.row("Foundry Works").first()).toContainText("From: Current location");
});

test("a journey is followed by its link until that is revoked", async ({ resident, townVisitor }) => {
  const [sara, friend] = [await resident("sara", { permissions: [] }), await townVisitor("friend")];
  await sara.page.goto(TO_OFFICE);
  await sara.pickPlace("From", "Quince Cottage");
  await rides(sara).first().click();
  await start(sara);
  await sara.sees(/No recent GPS. This is the last estimate, made at \d\d:\d\d/);
  await sara.press("Share journey");
  await sara.press("Create link");
  await friend.page.goto(await sara.shown("Journey link"));
  await inspect(sara, "share-journey");
  await friend.sees("sara’s journey");
  await expect(friend.marker("Foundry Works")).toBeVisible();
  await inspect(friend, "follow");

  await sara.press("Stop sharing");
  await friend.sees("This link no longer works");
  await expect(friend.marker("Foundry Works")).toHaveCount(0);
  await sara.press("End journey");
  await sara.press("End journey");
  await sara.sees("No journey under way");
});

test("a link opens a search, which survives signing up, narrowing and a reload", async ({ townVisitor }) => {
  const theo = await townVisitor("theo");
  const { page } = theo;
  await page.goto(`${TO_OFFICE}&arrive_by=2026-06-11T09:00:00%2B02:00&modes=bus`);
  await theo.signUp();
  await expect(page.getByRole("combobox", { name: "To" })).toHaveValue("Foundry Works");
  await theo.sees("Arrive by Tomorrow, 09:00");
  await expect(rides(theo).first()).toContainText(/Arrive (08:\d\d|09:00)/);
  await expect(theo.options.getByRole("img", { name: /Train|Tram|Metro/ })).toHaveCount(0);

  await theo.press("Bus only");
  await theo.choose("None");
  await page.getByRole("checkbox", { name: "Bike", exact: true }).check();
  await inspect(theo, "means");
  await theo.press("Done");
  await expect(theo.options.getByRole("img", { name: "Cycle" })).toHaveCount(1);
  await expect(rides(theo)).toHaveCount(0);

  await theo.press("Bike");
  await page.getByRole("checkbox", { name: "Bike", exact: true }).uncheck();
  await page.getByRole("checkbox", { name: "Car", exact: true }).check();
  await theo.press("Done");
  await theo.press("Sort and filter");
  await theo.fill({ "Most CO₂ (g)": "1" });
  await inspect(theo, "filters");
  await theo.press("Done");
  await page.reload();
  await theo.sees("There are options, but none fits your filters.");
});

test("a saved place and a nearby stop are a tap away", async ({ resident }) => {
  const ugo = await resident("ugo");
  await ugo.press(/^Save a place/);
  await ugo.pickPlace("Place", "cafe meridien", "Café Méridien");
  await ugo.fill({ "Label (optional)": "Coffee" });
  await ugo.press("Save");
  await ugo.openRow("Coffee");
  await expect(ugo.options.first()).toBeVisible();

  await ugo.open("Go");
  const nearest = ugo.page.getByRole("region", { name: "Stops nearby" }).getByRole("link").first();
  await expect(nearest).toBeVisible();
  await inspect(ugo, "go");
  await nearest.click();
  await expect(
    ugo.page.getByRole("list", { name: "Departures" }).getByRole("listitem").first(),
  ).toContainText(/1\d:\d\d/);
  await inspect(ugo, "stop");
  await ugo.open("More");
  await inspect(ugo, "more");
});

test("a stop's board is pushed, and tells live times from timetabled ones", async ({ resident }) => {
  const yan = await resident("yan");
  const { page } = yan;
  // So that whatever the board shows has come over the socket.
  await page.route("**/departures", (route) => route.fulfill({ status: 429 }));
  await yan.pickPlace("Where to?", "Quince Street", "Departures from");
  const departures = page.getByRole("list", { name: "Departures" }).getByRole("listitem");
  const live = departures.filter({ hasText: "Live" }).first();
  const timetabled = departures.filter({ hasText: "Timetabled" }).first();
  const ink = await timetabled.locator("time").evaluate((time) => getComputedStyle(time).color);
  await expect(live.locator("time")).not.toHaveCSS("color", ink);
  await inspect(yan, "board");

  const last = await departures.last().locator("time").innerText();
  await yan.press("Later departures");
  await expect.poll(async () => (await departures.first().locator("time").innerText()) >= last).toBe(true);
  await yan.press("Back to now");
  await expect.poll(async () => (await departures.first().locator("time").innerText()) < last).toBe(true);
});
