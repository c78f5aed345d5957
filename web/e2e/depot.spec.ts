import { along, expect, STOPS_M, test } from "./support/campus";
import { inspect } from "./support/inspect";

// By the timetable, the first bus has just called at the library.
test.use({ clockStart: "2026-06-10T08:26:00Z" });

/** Between two reports, at a speed that a bus can reach. */
const STEP_M = 30;
const STEP_MS = 2_500;

test("a full bus leaves a rider behind, the next is told to hold, and a spare is sent by hand", async ({
  arrive,
}) => {
  const mara = await arrive("mara", "/dispatch/fleet", 0, "manager");
  const dino = await arrive("dino", "/stops/Arts", 390, "driver");
  const rita = await arrive("rita", "/bus", STOPS_M.Library);
  for (const [id, name, spare] of [
    ["red", "Little Red", false],
    ["green", "Old Green", false],
    ["blue", "Big Blue", true],
  ])
    await mara.call("PUT", `/bus/vehicles/${id}`, { name, spare, out_of_service: false });
  /** Reports a bus at each place, 30 seconds apart and at the last one now. */
  async function drive(vehicle_id: string, ...metres: number[]) {
    const reports = metres.map(async (at, index) => ({
      vehicle_id,
      route_id: "7",
      ...along(at),
      at: await mara.timeIn(30 * (index + 1 - metres.length)),
    }));
    await mara.call("POST", "/bus/positions", await Promise.all(reports));
  }

  await test.step("a tracker is bound to a bus, and moves it", async () => {
    await mara.addDevice("Traccar Client");
    const [url, id] = [await mara.shown("Server URL"), await mara.shown("Device identifier")];
    await mara.page.goto("/dispatch/fleet");
    await mara.press(/^Big Blue/);
    await mara.page.getByRole("combobox", { name: "Tracker" }).selectOption({ index: 1 });
    await inspect(mara, "dispatch-vehicle");
    await mara.press("Save");
    await expect(mara.row("Big Blue")).toContainText("Tracker");
    await expect(await mara.page.request.post(url, { form: { id, ...along(-400) } })).toBeOK();
    await mara.open("Live");
    await expect(mara.marker("Big Blue")).toBeAttached();
  });

  await test.step("the rider is left behind, and says how full it was", async () => {
    await rita.press("Request a bus");
    await rita.sees("Bus requested");
    let drivenM = STOPS_M.Library - 2 * STEP_M;
    await drive("red", 0, 130, 260, 400, drivenM);
    await expect(dino.page.getByRole("list", { name: "Departures" })).toContainText("160 m away");
    await expect(dino.page.locator(".marker.bus")).toHaveText("7");
    await rita.sees("Your bus is arriving");
    await expect(async () => {
      drivenM = Math.min(drivenM + STEP_M, STOPS_M.Library + STEP_M);
      await drive("red", drivenM);
      await expect(rita.page.getByText("Are you on the bus?")).toBeVisible({ timeout: STEP_MS });
    }).toPass({ intervals: [0], timeout: 60_000 });
    await rita.press("I’m not");
    await rita.sees("Left behind by 1 bus.");
    await inspect(rita, "bus-left-behind");
    await expect(mara.figure("Left behind today")).toHaveText("1");
    await expect(mara.figure("Waiting")).toHaveText("1");

    await rita.press("Crowding");
    await inspect(rita, "bus-crowding");
    await rita.press("Send");
    await expect(rita.sheet).toHaveCount(0);
    await rita.press("Comment");
    await rita.fill({ "Your comment": "<b>No room</b> at all" });
    await rita.press("Send");
    const reports = mara.page.getByRole("region", { name: "From riders" }).getByRole("listitem");
    await expect(reports).toHaveText([/^<b>No room<\/b> at all.*Library/, /^Crowded.*Library/]);
    await expect(reports.filter({ hasText: "rita" })).toHaveCount(0);
    await reports.last().getByRole("button", { name: "Mark as seen" }).click();
    await expect(reports).toHaveCount(1);
  });

  await test.step("the bus close behind is advised to hold", async () => {
    const { drivers } = await mara.call(
      "GET",
      `/bus/staff?from=${await mara.timeIn(0)}&to=${await mara.timeIn(60)}`,
    );
    await mara.call("POST", "/bus/shifts", {
      start: await mara.timeIn(0),
      end: await mara.timeIn(3_600),
      route_id: "7",
      vehicle_id: "green",
      place: { name: "Gate", ...along(0) },
      driver_id: drivers[0].user_id,
    });
    await drive("green", 0, 130, 260, 390);
    await dino.page.goto("/drive");
    await dino.press("Start shift");
    await dino.sees(/Hold \d/);
    await dino.sees("At Library. You are close behind the bus ahead.");
    await inspect(dino, "drive-hold");
    await mara.sees(/Old Green · Bunched · .* hold .* at Library/);
    await inspect(mara, "dispatch-bunched");
  });

  await test.step("a spare is sent with no alert, and the arrivals are exported", async () => {
    await mara.press("Send a spare");
    await mara.select("Joins the route at", "Library");
    await mara.select("Vehicle", "Big Blue");
    await inspect(mara, "dispatch-send-spare");
    await mara.press("Dispatch spare");
    await expect(mara.page.getByRole("region", { name: "Spares out" })).toContainText(
      "Big BlueRoute 7 at Library",
    );
    await expect(mara.figure("Spares free")).toHaveText("0");
    await mara.open("Demand");
    expect(await mara.download(/^Arrivals CSV/)).toMatch(/"red".*"Library"/);
  });

  await test.step("an announcement for a stop is edited and withdrawn", async () => {
    await mara.open("Announcements");
    await mara.press("New announcement");
    await mara.choose("A stop");
    await mara.fill({ Title: "Shelter closed", Stops: "Library" });
    await mara.press(/^Add Library/);
    await mara.press("Announce");
    const shown = rita.page.locator(".notice", { hasText: "Shelter closed" });
    await expect(shown).toBeVisible();
    await mara.press(/^Shelter closed/);
    await mara.fill({ "Text (optional)": "Wait by the steps." });
    await mara.press("Save");
    await expect(shown).toContainText("Wait by the steps.");
    await inspect(mara, "dispatch-announcements");
    await mara.press("Remove Shelter closed");
    await mara.press("Withdraw");
    await expect(shown).toHaveCount(0);
  });
});

test("weekly shifts are edited and reassigned, and hours taken over reach the payroll", async ({
  arrive,
}) => {
  const mara = await arrive("mara", "/dispatch/schedules", 0, "manager");
  const [dino, dora] = [
    await arrive("dino", "/drive", 0, "driver"),
    await arrive("dora", "/drive", 0, "driver"),
  ];
  for (const [id, name] of Object.entries({ red: "Little Red", blue: "Big Blue" }))
    await mara.call("PUT", `/bus/vehicles/${id}`, { name, spare: false, out_of_service: false });

  await mara.press("Mark a day");
  await mara.fill({ Name: "Graduation", Date: "2026-07-03" });
  await mara.choose("Event days");
  await mara.press("Save");
  await expect(mara.row("Graduation")).toContainText(/3 Jul.*Event days/);
  await inspect(mara, "dispatch-special-days");
  await mara.press("Remove Graduation");
  await expect(mara.row("Graduation")).toHaveCount(0);

  await mara.open("Drivers");
  await mara.press("New shift");
  await mara.select("Vehicle", "Little Red");
  await mara.pickPlace("Starting place", "Gate");
  await mara.select("Driver", "dino");
  await mara.fill({ "Weeks in a row": "3" });
  await mara.press("Save");
  const coming = dino.page.getByRole("region", { name: "Other shifts" }).getByRole("listitem");
  await expect(coming).toHaveText([/17 Jun/, /24 Jun/]);
  await dino.sees("Little Red");

  await mara.press("Later week");
  await mara.sees(/^17 Jun/);
  await mara.press(/dino/);
  await inspect(mara, "dispatch-shift-actions");
  await mara.press("Edit shift");
  await mara.select("Vehicle", "Big Blue");
  await mara.pickPlace("Starting place", "Stadium");
  await mara.press("Save");
  await expect(coming).toHaveText([/Big Blue · Stadium/, /Little Red · Gate/]);
  await inspect(dino, "drive-shifts");
  await mara.press(/dino/);
  await mara.press("Change driver");
  await mara.select("Driver", "dora");
  await mara.press("Save");
  await expect(coming).toHaveText([/24 Jun/]);
  await dora.sees(/Starts .* at Stadium/);
  await mara.press(/dora/);
  await mara.press("Cancel shift");
  await mara.press("Cancel shift");
  await dora.sees("No shift ahead");
  await mara.press("Earlier week");

  await mara.press("New message");
  await mara.select("To", "dino");
  await mara.fill({ Message: "Keys are at the gate." });
  await mara.press("Send");
  await dino.press("Got it");
  await expect(mara.row("Keys are at the gate.")).toContainText(/Acknowledged by dino$/);
  await expect(dora.page.getByText("Keys are at the gate.")).toHaveCount(0);
  await dino.openNotices();
  await expect(dino.row("Your shift starts soon")).toContainText(/Route 7, .*10:\d\d.* from Gate/);
  await dino.page.goto("/drive");

  await dino.press("Start shift");
  await expect(mara.row("dino")).toContainText(/Little Red.*On duty/);
  await dino.press("Can’t finish");
  await dino.fill({ "Note (optional)": "Feeling ill" });
  await dino.press("Tell the managers");
  await dino.sees("Reported: Can’t finish.");
  await mara.sees(/dino can’t finish a shift.*Feeling ill/);
  await mara.press("Hand over");
  await mara.select("Driver", "dora");
  await inspect(mara, "dispatch-hand-over");
  await mara.press("Hand over");
  await dora.press("Start shift");
  await dora.sees("On duty");
  await expect(dino.page.getByText("On duty")).toHaveCount(0);

  await mara.open("Payroll");
  await expect(mara.page.getByRole("row", { name: /^dora/ })).toContainText(/3 h 5\d min|4 h/);
  await inspect(mara, "dispatch-payroll");
  expect(await mara.download("Payroll CSV")).toMatch(/"dora",.*(3\.9|4\.0)/);
});
