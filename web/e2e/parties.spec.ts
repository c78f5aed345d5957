import type { Person } from "./support/person";
import { expect, test } from "./support/test";

async function meet(leader: Person, guest: Person) {
  const { pin } = await leader.createParty();
  await guest.join(pin);
  await expect(leader.marker(guest.name)).toBeVisible();
}

/** Whether `upper` is drawn north of `lower` on the viewer's map. */
async function isNorthOf(viewer: Person, upper: Person, lower: Person) {
  const [above, below] = [
    await viewer.marker(upper.name).boundingBox(),
    await viewer.marker(lower.name).boundingBox(),
  ];
  return above !== null && below !== null && above.y < below.y - 10;
}

test("two people join by PIN and see each other move", async ({ user }) => {
  const [bea, ben] = [await user("bea"), await user("ben")];
  await bea.standAt(900);
  await ben.standAt(700);
  await meet(bea, ben);
  await expect(ben.row("bea")).toContainText("900 m to go");
  await expect.poll(() => isNorthOf(ben, ben, bea)).toBe(true);

  await bea.standAt(500);
  await expect(ben.row("bea")).toContainText("500 m to go");
  await expect.poll(() => isNorthOf(ben, bea, ben)).toBe(true);

  await ben.standAt(30);
  await expect(bea.row("ben")).toContainText("Arrived");
  await expect.poll(() => isNorthOf(bea, ben, bea)).toBe(true);

  await bea.press("I’m here");
  await ben.sees("2 of 2 arrived");
  await ben.page.close();
  await expect(bea.row("ben")).toContainText("not connected");
});

test("pausing hides a member, and resuming shows them without moving", async ({ user }) => {
  const [cat, cy] = [await user("cat"), await user("cyril")];
  await meet(cat, cy);
  await cy.press("Pause");
  await expect(cat.row("cyril")).toContainText("Paused");
  await expect(cat.marker("cyril")).toHaveCount(0);
  await expect(cy.page.getByText("Sharing your location")).toHaveCount(0);

  await cy.standAt(400);
  await cy.press("Resume");
  await expect(cat.row("cyril")).toContainText("400 m to go");
  await cy.sees("Sharing your location");
});

test("a removed member is told, stops sharing and cannot look again", async ({ user }) => {
  const [dee, dan] = [await user("dee"), await user("dan")];
  await meet(dee, dan);
  await dee.press("Options for dan");
  await dee.press("Remove from party");
  await dee.press("Remove from party");

  await dan.sees("You’re no longer in this party");
  await expect(dan.page.getByText("Sharing your location")).toHaveCount(0);
  await expect(dee.marker("dan")).toHaveCount(0);
  await dan.page.reload();
  await dan.sees("This party isn’t available");
});

test("a link survives signing up and joins only after a tap", async ({ user, visitor }) => {
  const [eve, eli] = [await user("eve"), await visitor("eli")];
  const { link } = await eve.createParty();
  await eli.page.goto(link);
  await eli.sees("You’re invited");
  await eli.signUp();
  await eli.sees("Join this party?");
  await expect(eve.row("eli")).toHaveCount(0);

  await eli.press("Join and share my location");
  await expect(eve.marker("eli")).toBeVisible();
  await eli.press("Party options");
  await eli.press("Leave party");
  await eli.press("Leave party");
  await eli.sees("Going somewhere together?");
  await expect(eve.row("eli")).toHaveCount(0);
});

test("the leader renews the PIN, changes the plan and hands over; the next one cancels", async ({ user }) => {
  const [fay, finn] = [await user("fay"), await user("finn")];
  const { pin } = await fay.createParty();
  await fay.press("Invite");
  await fay.press("New PIN");
  const shownPin = fay.sheet.getByLabel("PIN", { exact: true });
  await expect(shownPin).not.toHaveText(pin);
  await finn.join(pin);
  await expect(finn.sheet.getByRole("alert")).toContainText("PIN");
  await finn.press("Close");
  await finn.join(await shownPin.innerText());
  await fay.page.keyboard.press("Escape");

  await fay.press("Party options");
  await fay.press("Edit party");
  const tomorrow = new Date(Date.now() + 86_400_000).toISOString().slice(0, 10);
  await fay.fill({ "Party name": "Late supper", Coordinates: "52.515, 13.405", Date: tomorrow });
  await fay.page.getByLabel("Hour").selectOption("21");
  await fay.page.getByLabel("Minute").selectOption("45");
  await fay.press("Save");
  await finn.sees("Late supper");
  await finn.sees("21:45");
  await expect(finn.row("fay")).toContainText("556 m to go");

  await fay.press("Options for finn");
  await fay.press("Make leader");
  await fay.press("Make leader");
  await finn.press("Party options");
  await finn.press("Cancel party");
  await finn.press("Cancel party");
  await fay.sees("This party was cancelled");
  await expect(fay.page.getByText("Sharing your location")).toHaveCount(0);
  await fay.open("Parties");
  await expect(fay.row("Late supper")).toContainText("Cancelled");
});

test("pins come and go, and markup in names stays text", async ({ user }) => {
  const markup = (word: string) => `<b id="injected">${word}</b>`;
  const [gil, gus] = [await user("gil"), await user("gus")];
  await gus.join((await gil.createParty(markup("party"), markup("place"))).pin);
  await gus.press("Drop a pin");
  await gus.sheet.locator("canvas").click({ position: { x: 60, y: 60 } });
  await expect(gus.page.getByLabel("Coordinates")).toHaveValue(/^52\.\d+, 13\.\d+$/);
  await gus.fill({ Label: markup("pin") });
  await gus.press("Drop pin");

  await expect(gil.page.getByRole("heading", { name: markup("party") })).toBeVisible();
  await expect(gil.marker(markup("place"))).toBeVisible();
  await expect(gil.marker(markup("pin"))).toBeVisible();
  await expect(gil.page.locator("#injected")).toHaveCount(0);

  await gus.press(`Remove pin: ${markup("pin")}`);
  await expect(gil.marker(markup("pin"))).toHaveCount(0);
});

test("a refused location is explained, and sharing starts once it is allowed", async ({ user }) => {
  const hugo = await user("hugo", { permissions: [] });
  await hugo.createParty();
  await hugo.press("Location is blocked in this browser");
  await hugo.sees("Allow it in the site settings");
  await hugo.page.context().grantPermissions(["geolocation"]);
  await expect(hugo.marker("hugo")).toBeVisible();
});
