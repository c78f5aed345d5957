import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "./support/inspect";
import { type Answer, type Asked, serveOnLoopback } from "./support/loopback";
import { startServer } from "./support/server";
import { expect, TOWN_CLOCK_START, test } from "./support/town";

test("the town's weather and shared vehicles", async ({ resident }) => {
  const lena = await resident("lena");
  const { page } = lena;
  await page.getByRole("region", { name: "Weather" }).getByRole("link").first().click();
  await lena.pickPlace("Weather at", "Heron Park");
  await expect(page.getByRole("listitem").filter({ hasText: "95% chance of rain" })).toHaveCount(1);
  await lena.sees("Weather data: Open-Meteo.com");
  await inspect(lena, "weather");

  await lena.open("Shared vehicles");
  await expect(lena.row("Quince Street")).toContainText(/\d+ bikes · \d+ free docks/);
  await inspect(lena, "rentals");
  await lena.choose("Scooters");
  await expect(lena.row("Quince Street")).toHaveCount(0);
  await expect(lena.row("Scooter").first()).toContainText(/Wayford Scoot · Range .+ km/);
  await lena.choose("Bikes");
  await lena.press(/^Quince Street/);
  const rent = page.getByRole("link", { name: "Rent from Wayford Wheels" });
  await expect(rent).toHaveAttribute("href", "https://bikes.example.org/dock/2");
  await inspect(lena, "rental");
  await lena.open("Plan a ride from here");
  await lena.pickPlace("To", "Foundry Works");
  await lena.options
    .filter({ has: page.getByRole("img", { name: "Cycle" }) })
    .first()
    .click();
  await expect(rent).toHaveAttribute("href", "https://bikes.example.org/dock/2");
  await inspect(lena, "rental-option");

  await lena.open("Parties");
  await lena.press("New party");
  await lena.fill({ "Party name": "Picnic" });
  await lena.pickPlace("Find a place", "Heron Park");
  await page.getByLabel("Hour", { exact: true }).selectOption("13");
  await page.getByLabel("Minute", { exact: true }).selectOption("30");
  await lena.press("Create party");
  await expect(page.getByRole("region", { name: "Weather" })).toContainText(
    /[Rr]ain.*At the destination, 13:30/,
  );
  await inspect(lena, "party-weather");
});

const TIMETABLE = {
  "agency.txt": "agency_name,agency_url,agency_timezone\nBuses,https://example.org,Asia/Singapore",
  "stops.txt":
    "stop_id,stop_code,stop_name,stop_lat,stop_lon\na,01012,Quay,1.2966,103.8525\nb,01013,Hill,1.3,103.86",
  "routes.txt": "route_id,route_short_name,route_type\n7,7,3",
  "trips.txt": "route_id,service_id,trip_id\n7,once,1",
  "calendar_dates.txt": "service_id,date,exception_type\nonce,20260610,1",
  "stop_times.txt":
    "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n1,20:00:00,20:00:00,a,1\n1,20:09:00,20:09:00,b,2",
};

function answerAsProviders({ url }: Asked): Answer {
  if (url.pathname === "/car-parks.csv")
    return { csv: "id,name,lat,lon,car_lots,car_free\nq,Quay Garage,1.297,103.853,80,33" };
  const NextBus = {
    EstimatedArrival: "2026-06-10T16:40:00+08:00",
    Monitored: 1,
    Load: "SDA",
    Feature: "WAB",
  };
  const NextBus2 = { EstimatedArrival: "2026-06-10T16:52:00+08:00", Monitored: 0 };
  return { json: { Services: [{ ServiceNo: "851e", Operator: "SBST", NextBus, NextBus2 }] } };
}

const stops: (() => unknown)[] = [];

test.afterAll(async () => {
  for (const stop of stops.toReversed()) await stop();
});

test("buses at a stop from LTA, and a feed that fails", async ({ visitor }) => {
  const gtfs = await mkdtemp(join(tmpdir(), "waymeet-gtfs-"));
  stops.push(() => rm(gtfs, { recursive: true }));
  for (const [name, rows] of Object.entries(TIMETABLE)) await writeFile(join(gtfs, name), rows);
  let isDown = false;
  const providers = await serveOnLoopback((asked) =>
    isDown ? { status: 500, html: "<h1>Down</h1>" } : answerAsProviders(asked),
  );
  stops.push(providers.stop);
  const server = await startServer(
    ["serve", "--mqtt-listen", "off", "--gtfs", gtfs, "--clock-start", TOWN_CLOCK_START],
    [
      `[[feeds]]\nkind = "lta"\nurl = "${providers.url}"\nkey = "test"\nparts = ["bus-arrivals"]`,
      `[[feeds]]\nkind = "car-park-csv"\nname = "garages"\nurl = "${providers.url}/car-parks.csv"\nevery_s = 5`,
    ],
  );
  stops.push(server.stop);

  const wei = await visitor("wei", { baseURL: server.url, permissions: [], timezoneId: "Asia/Singapore" });
  const { page } = wei;
  wei.dataDir = server.dataDir;
  await page.goto("/stops/a");
  await wei.signUp();
  await expect(wei.row("851e")).toContainText(/\d+ minStanding\d+ minTimetabled/);
  await inspect(wei, "bus-arrivals");

  await wei.open("Parking");
  await expect(wei.row("Quay Garage")).toContainText(/33 free.*Updated/);
  isDown = true;
  await expect(wei.row("Quay Garage")).toContainText(/33 free.*Out of date, from \d+ (s|min) ago/, {
    timeout: 60_000,
  });
  await inspect(wei, "parking-stale");

  await wei.becomeAdmin();
  await page.goto("/admin/feeds");
  await expect(page.getByRole("region", { name: "garages" })).toContainText(/500.*Failing/);
  await expect(page.getByRole("region", { name: "lta" })).toContainText("Working");
  await inspect(wei, "admin-feeds");
});
