import { inspect } from "./support/inspect";
import type { Person } from "./support/person";
import { expect, LANDMARKS, test } from "./support/town";

const OFFICE = LANDMARKS["Foundry Works"];
const COTTAGE = LANDMARKS["Quince Cottage"];

const nearest = ({ page }: Person) =>
  page.getByRole("region", { name: "Nearest car parks" }).getByRole("listitem");
const marker = ({ page }: Person, name: string) => page.locator(`.marker[title="${name}"]`);

test("finding a car park, what a stay costs there, and the way to it", async ({ resident }) => {
  const paolo = await resident("paolo");
  const { page } = paolo;
  await paolo.open("Parking");
  await expect(nearest(paolo).first()).toContainText("Orchard Park and Ride");
  await expect(nearest(paolo).first()).toContainText("Unknown");

  await paolo.pickPlace("Park near", "Market Square");
  await expect(nearest(paolo).nth(0)).toContainText("Market Car Park");
  await expect(nearest(paolo).nth(1)).toContainText(
    /\d+ (free|few left).*Rampart Garage.*€2\.20 for 1 h.*220 lots.*Updated/,
  );
  await expect(paolo.row("Rampart Garage")).toHaveCount(1);
  await expect(marker(paolo, "Rampart Garage")).toHaveText(/^\d+$/);
  await inspect(paolo, "parking");

  // An hour at the day rate, then a night that reaches its cap.
  await paolo.press("Now · 1 h");
  await paolo.choose("Later");
  await page.getByLabel("Hour", { exact: true }).selectOption("19");
  await page.getByLabel("Minute", { exact: true }).selectOption("0");
  await paolo.fill({ "Hours parked": "0" });
  await paolo.press("Done");
  await paolo.sees("A stay lasts from one minute to 31 days.");
  await paolo.fill({ "Hours parked": "12" });
  await inspect(paolo, "parking-stay");
  await paolo.press("Done");
  await expect(paolo.row("Rampart Garage")).toContainText("€6.60 for 12 h");

  await paolo.press(/^Filters/);
  await page.getByLabel("Within").selectOption({ label: "1 km" });
  await page.getByRole("switch", { name: "EV charging" }).check();
  await paolo.fill({ "Highest price for the stay": "7" });
  await inspect(paolo, "parking-filters");
  await paolo.press("Save");
  const passing = [/Rampart Garage/, /Central Station Car Park/];
  await expect(nearest(paolo)).toHaveText(passing);
  await page.reload();
  await expect(nearest(paolo)).toHaveText(passing);

  await marker(paolo, "Rampart Garage").click();
  await expect(paolo.figure("Cost of 12 h")).toHaveText("€6.60");
  await expect(paolo.figure("Accessible lots")).toHaveText("9");
  await expect(paolo.row("Car")).toContainText(/\d+ free lots of 220/);
  await expect(paolo.row("Motorcycle")).toContainText("Availability unknown · 22 lots");
  await paolo.sees("€1.10 per 1 h · at most €4.40");
  await inspect(paolo, "car-park");
  await paolo.open("Directions");
  await expect(paolo.options.first().getByRole("img", { name: "Drive" })).toBeVisible();

  await paolo.pickPlace("To", "Foundry Works");
  await page.getByRole("switch", { name: /^Park near the destination/ }).check();
  await expect(paolo.options.first()).toContainText("Foundry Yard Car Park");
  await inspect(paolo, "drive-options");
  await paolo.options.first().click();
  await paolo.sees(/Ends at a car park with \d+ free spaces/);
  await expect(paolo.row("Foundry Yard Car Park").last()).toContainText("€1.80 for 1 h");
  await inspect(paolo, "drive-and-park");
  await page.getByRole("region", { name: "Where you park" }).getByRole("link").click();
  await expect(page.getByRole("heading", { name: "Foundry Yard Car Park" })).toBeVisible();
});

test("a manager's own car park fills and frees up for a driver who follows it", async ({ resident }) => {
  const [mara, dino] = [await resident("mara"), await resident("dino")];
  const name = "<b>Barn</b> & yard";
  await mara.become("manager");
  await mara.open("Parking");
  async function upload(...rows: string[]) {
    const file = { name: "sites.csv", mimeType: "text/csv", buffer: Buffer.from(rows.join("\n")) };
    await mara.page.getByLabel("CSV file").setInputFiles(file);
    await mara.press("Upload");
  }
  await mara.press("Upload our car parks");
  await upload("name,lat,lon", "Barn,45,7");
  await expect(mara.sheet.getByRole("alert")).toContainText("needs a column named id");
  await inspect(mara, "parking-upload");
  await upload(
    "id,name,lat,lon,car_lots,car_free",
    `a/1 é,${name},${COTTAGE.lat + 0.0006},${COTTAGE.lon},30,12`,
    "b,Lost,north,7,5,1",
  );
  await mara.sees("1 car park uploaded");
  await mara.sees(/line 3: lat/);
  await inspect(mara, "parking-uploaded");
  await mara.press("Done");
  await mara.press("Our car parks");
  await expect(mara.sheet.getByRole("listitem")).toHaveText([/12 free<b>Barn/]);
  await inspect(mara, "parking-sites");
  await mara.sheet.getByRole("link").click();
  async function setFreeLots(lots: number) {
    await mara.press("Set free lots");
    await mara.sheet.getByLabel("Car", { exact: true }).fill(String(lots));
    await mara.press("Save");
  }

  await dino.open("Parking");
  await expect(nearest(dino).first()).toContainText(`12 free${name}`);
  await expect(dino.page.getByRole("button", { name: "Upload our car parks" })).toHaveCount(0);
  await dino.press(`Favourite: ${name}`);
  await expect(nearest(dino).first().getByRole("button", { pressed: true })).toBeVisible();
  await setFreeLots(0);
  await expect(marker(dino, name)).toHaveText("Full");
  await dino.sees(`${name} is full`);
  await setFreeLots(5);
  await expect(nearest(dino).first()).toContainText("5 few left");
  await mara.press("Set free lots");
  const sensorPath = (await mara.sheet.locator("code").innerText()).replace("POST /api/v1", "");
  await inspect(mara, "parking-free-lots");
  await mara.press("Close");
  await mara.call("POST", sensorPath, { change: -1 });
  await expect(nearest(dino).first()).toContainText("4 few left");
  await inspect(mara, "own-car-park");

  const cluster = dino.page.locator(".cluster", { has: marker(dino, name) });
  await expect(cluster.locator(".cluster-count")).toHaveText("+1");
  await expect(marker(dino, "Orchard Park and Ride")).toHaveCount(0);
  await inspect(dino, "parking-cluster");
  await cluster.click();
  await expect(marker(dino, "Orchard Park and Ride")).toBeInViewport();
  await expect(cluster).toHaveCount(0);

  await dino.moveTo(OFFICE);
  await dino.open("Home");
  await expect(dino.page.getByRole("region", { name: "Favourite car parks" })).toContainText("4 few left");
  await inspect(dino, "home-favourites");
  await dino.openNotices();
  await expect(dino.row(name)).toHaveCount(2);
  await dino.row(name).first().getByRole("link").click();
  await dino.sees("4 free lots of 30");

  await mara.press("Remove");
  await mara.press("Remove");
  await expect(nearest(mara).first()).toContainText("Orchard Park and Ride");
  await dino.page.reload();
  await dino.sees("That no longer exists.");
});
