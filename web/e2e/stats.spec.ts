import { readFile } from "node:fs/promises";
import type { Person } from "./support/person";
import { expect, test } from "./support/test";
import { gpxOfWalks, WALK_FIXES } from "./support/tracks";

async function download(person: Person, format: string): Promise<string> {
  const started = person.page.waitForEvent("download");
  await person.press(`Download ${format}`);
  return readFile(await (await started).path(), "utf8");
}

test("an imported track gives stats, a history map and exports", async ({ user }) => {
  const rae = await user("rae");
  await rae.open("Stats");
  await rae.sees("Nothing recorded in this period");
  // Late on the 4th in UTC, which is already the 5th in the account's zone.
  const gpx = gpxOfWalks("2024-05-04T22:30:00Z");
  await rae.importGpx(gpx);
  await rae.sees(`${WALK_FIXES} positions imported`);
  const track = rae.page.waitForResponse("**/api/v1/me/track?*");
  await rae.press("Show 5 May 2024");

  await expect(rae.figure("Distance")).toHaveText(/^2\.[678] km$/);
  await expect(rae.figure("Trips")).toHaveText("1");
  await expect(rae.page.getByRole("figure", { name: "By hour" })).toContainText("01:00");
  expect((await (await track).json()).lines).toHaveLength(1);
  await expect(rae.page.getByRole("region", { name: "History map" })).toBeVisible();
  await expect(rae.page.locator(".marker")).toHaveCount(2);

  await rae.press("Export");
  expect((await download(rae, "GPX")).match(/<trkpt/g)).toHaveLength(WALK_FIXES);
  expect(JSON.parse(await download(rae, "GeoJSON")).type).toBe("FeatureCollection");
  expect((await download(rae, "CSV")).trim().split("\n")).toHaveLength(WALK_FIXES + 1);
  await rae.press("Close");

  await rae.importGpx(gpx);
  await rae.sees(`${WALK_FIXES} already here`);
  await rae.press("Close");
  await rae.importGpx("not a track");
  await expect(rae.sheet.getByRole("alert")).toContainText("GPX");
});

test("today's figures follow a recording live", async ({ user }) => {
  const rex = await user("rex");
  await rex.open("Stats");
  await rex.page.getByRole("switch", { name: "Record my trips" }).click();
  await rex.sees("Recording your trips");
  await expect(rex.figure("Positions")).toHaveText("1");
  await rex.standAt(1100);
  await expect(rex.figure("Positions")).toHaveText(/^[2-9]$/);
});
