import { inspect } from "./support/inspect";
import { expect, LANDMARKS, test } from "./support/town";

const OFFICE = LANDMARKS["Foundry Works"];

test("a party shows who is on time and who is late, and moves to a fair place", async ({ resident }) => {
  const [vic, wanda] = [await resident("vic"), await resident("wanda")];
  await vic.press("New party");
  await vic.fill({ "Party name": "Lunch" });
  await vic.pickPlace("Find a place", "Foundry Works");
  await inspect(vic, "party-place");
  await vic.press("Create party");
  await vic.sees(/^Leave by \d\d:\d\d/);
  await expect(vic.marker("vic")).toContainText("On time");
  await vic.press("Invite");
  const pin = await vic.sheet.getByLabel("PIN", { exact: true }).innerText();
  await vic.press("Close");

  await wanda.moveTo({ lat: OFFICE.lat - 0.045, lon: OFFICE.lon + 0.03 });
  await wanda.join(pin);
  await wanda.press(/^Any transit/);
  await wanda.choose("None");
  await wanda.press("Done");
  await expect(vic.row("wanda")).toContainText(/ETA \d\d:\d\d · Late/);
  await expect(vic.marker("wanda")).toContainText("Late");
  await inspect(vic, "party-trips");
  await vic.press("Other options");
  await inspect(vic, "party-trip-options");
  await vic.options.last().click();

  await vic.press("Suggest a fair meeting point");
  const fairest = vic.sheet.getByRole("listitem").first();
  await expect(fairest).toContainText(/wanda \d/);
  await inspect(vic, "meeting-points");
  await fairest.getByRole("button", { name: "Meet here" }).click();
  await expect(wanda.marker("Foundry Works")).toHaveCount(0);

  await wanda.press("Pause");
  await wanda.sees("Only you see this trip");
  await expect(vic.row("wanda")).not.toContainText("ETA");
});
