import type { Person } from "./support/person";
import { expect, test } from "./support/test";

const STYLE_URL = "/basemap/style.json";

async function configureBasemap({ page }: Person, style: object | null) {
  await page.route("**/api/v1/config", (route) => route.fulfill({ json: { map_style_url: STYLE_URL } }));
  await page.route(`**${STYLE_URL}`, (route) => route.fulfill(style ? { json: style } : { status: 404 }));
  await page.reload();
}

test.use({ contextOptions: { reducedMotion: "no-preference" } });

test("a configured basemap is loaded and credited", async ({ user }) => {
  const lea = await user("lea", { serviceWorkers: "block" });
  const data = { type: "Point", coordinates: [13.405, 52.515] };
  await configureBasemap(lea, {
    version: 8,
    sources: { town: { type: "geojson", data, attribution: "Town survey" } },
    layers: [{ id: "town", source: "town", type: "circle" }],
  });
  await lea.createParty();
  await lea.sees("Town survey");
  await expect(lea.marker("lea")).toBeVisible();
});

test("the map works when its basemap fails", async ({ user }) => {
  const lou = await user("lou", { serviceWorkers: "block" });
  await configureBasemap(lou, null);
  const refused = lou.page.waitForResponse(`**${STYLE_URL}`);
  await lou.createParty();
  expect((await refused).status()).toBe(404);
  await expect(lou.marker("lou")).toBeInViewport();
  await expect(lou.page.locator(".maplibregl-ctrl-scale")).toHaveText(/\d+\sm/);
});

test("without WebGL the member list still works", async ({ user }) => {
  const max = await user("max");
  await max.page.evaluate(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await max.standAt(300);
  await max.createParty();
  await max.sees("The map can’t be drawn here");
  await expect(max.row("max")).toContainText("300 m to go");
});

test("dragging frees the camera, and a row follows its member", async ({ user }) => {
  const mia = await user("mia");
  await mia.createParty();
  const showEveryone = mia.page.getByRole("button", { name: "Show everyone" });
  const canvas = mia.page.locator("canvas");
  await expect(mia.marker("mia")).toBeVisible();
  await expect(showEveryone).toHaveAttribute("aria-pressed", "true");
  await canvas.hover({ position: { x: 100, y: 150 } });
  await mia.page.mouse.down();
  await mia.page.mouse.move(200, 250, { steps: 10 });
  await mia.page.mouse.up();
  await expect(showEveryone).toHaveAttribute("aria-pressed", "false");

  await mia.row("mia").getByRole("button").click();
  await mia.standAt(900, 200);
  await expect(mia.row("mia")).toContainText("922 m to go");
  const offCentre = async () => {
    const [map, marker] = [await canvas.boundingBox(), await mia.marker("mia").boundingBox()];
    return map && marker && Math.abs(map.x + map.width / 2 - (marker.x + marker.width / 2));
  };
  await expect.poll(offCentre).toBeLessThan(2);
});
