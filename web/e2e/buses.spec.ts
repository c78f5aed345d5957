import { along, expect, STOPS_M, test } from "./support/campus";
import { inspect } from "./support/inspect";
import { TOWN_CLOCK_START } from "./support/town";

/** With two places on the next bus, one more rider makes five who have none, which is a surge. */
const CROWD = 6;
/** Between two of the driver's fixes, at a speed that a bus can reach. */
const STEP_M = 35;
const STEP_MS = 2_500;

test("a surge brings a spare bus, and the rider boards it", async ({ campus, arrive }) => {
  test.slow();
  const mara = await arrive("mara", "/dispatch/fleet", 0, "manager");
  let drivenM = STOPS_M.Library - 6 * STEP_M;
  const dino = await arrive("dino", "/drive", drivenM, "driver");

  await test.step("the manager sets up a spare and its driver", async () => {
    await mara.fill({ "Safety phone": "0400 555 010", "Default capacity": "2" });
    await mara.press("Save");
    await mara.sees("Depot settings saved");
    await mara.press("Add vehicle");
    await mara.fill({ Name: "Big Blue", "Vehicle ID": "blue", Capacity: "40" });
    await mara.sheet.getByRole("switch", { name: /^Spare/ }).check();
    await mara.press("Save");
    await expect(mara.row("Big Blue")).toContainText("40 places");
    await inspect(mara, "dispatch-fleet");

    await mara.open("Drivers");
    for (const isSecond of [false, true]) {
      await mara.press("New shift");
      await mara.pickPlace("Starting place", "Gate");
      await mara.select("Driver", "dino");
      await mara.sheet.getByRole("switch", { name: /^Standby/ }).check();
      if (!isSecond) await inspect(mara, "dispatch-shift");
      await mara.press("Save");
      if (!isSecond) await expect(mara.row("dino")).toContainText("Route 7");
    }
    await mara.sees("That driver has another shift at that time.");
    await mara.press("Close");
    await mara.press("New message");
    await mara.fill({ Message: "The match ends at ten." });
    await mara.press("Send");
    await mara.sees("Waiting for dino");

    await dino.sees("The match ends at ten.");
    await inspect(dino, "drive-next");
    await dino.press("Got it");
    await mara.sees("Acknowledged by dino");
    await mara.open("Live");
    await expect(mara.figure("Spares free")).toHaveText("1");
  });

  const rita = await arrive("rita", "/bus", STOPS_M.Arts + 140);
  const surge = mara.page.getByRole("region", { name: "Surge on route 7" });

  await test.step("one rider too many raises the alert", async () => {
    const depot = await campus.apiOf("mara", false);
    await depot("PUT", "/bus/vehicles/small", {
      name: "Little Red",
      capacity: 2,
      spare: false,
      out_of_service: false,
    });
    await depot("POST", "/bus/positions", [{ vehicle_id: "small", ...along(5_000), at: TOWN_CLOCK_START }]);
    await expect(mara.row("Little Red")).toContainText(/On no route|Silent/);
    for (let number = 0; number < CROWD; number++) {
      const rider = await campus.apiOf(`fan${number}`, true);
      await rider("POST", "/bus/requests", {
        route_id: "7",
        stop_id: "Library",
        location: along(STOPS_M.Library),
      });
    }
    await expect(mara.figure("Waiting")).toHaveText(String(CROWD));
    await expect(surge).toHaveCount(0);

    await expect(rita.page.getByRole("heading", { level: 1 })).toHaveText("Arts");
    await expect(rita.page.getByRole("link", { name: "Safety phone" })).toHaveAttribute(
      "href",
      "tel:0400555010",
    );
    await rita.press("Change stop");
    await rita.press(/^Library/);
    await expect(rita.page.getByRole("heading", { level: 1 })).toHaveText("Library");
    await rita.page.getByLabel("Going to").selectOption("Stadium");
    await rita.press("Request a bus");
    await rita.sees("You are too far from this stop.");
    await rita.moveTo(along(STOPS_M.Library + 20));
    await rita.sees("Your stop · 20 m");
    await inspect(rita, "bus-request");
    await rita.press("Request a bus");
    await rita.sees("Route 7 at Library · to Stadium");

    await expect(surge).toContainText("5 riders have no place on the coming buses");
    await expect(surge).toContainText(/Saves [1-9]\d* rider-minutes/);
    await rita.sees("This route is very busy");
    await inspect(mara, "dispatch-surge");
  });

  await test.step("the spare is sent, comes, and is boarded", async () => {
    await mara.press("Dispatch spare");
    await expect(mara.row("Big Blue")).toContainText("Route 7 at Library · on its way");
    await expect(mara.page.getByText("no place on the coming buses")).toHaveCount(0);
    await dino.sees("Go to Library");
    await expect(dino.page.getByRole("link", { name: "Directions to the stop" })).toHaveAttribute(
      "href",
      /^\/go\?to=45\.005.*to_name=Library/,
    );
    await dino.press("Start shift");
    await dino.sees("Sharing your location as the bus");
    await inspect(dino, "drive-dispatched");

    await expect(async () => {
      drivenM = Math.min(drivenM + STEP_M, STOPS_M.Library + STEP_M);
      await dino.moveTo(along(drivenM));
      await expect(rita.page.getByRole("heading", { name: "Are you on the bus?" })).toBeVisible({
        timeout: STEP_MS,
      });
    }).toPass({ intervals: [0], timeout: 90_000 });
    await expect(rita.page.locator(".marker.bus")).toHaveCount(1);
    await inspect(rita, "bus-asked");
    await rita.open("Home");
    await rita.press("I’m on the bus");
    await mara.sees("today 1 boarded");
    await rita.open("Bus");
    await rita.sees("You boarded route 7.");
    await rita.sees(/You can ask again at \d\d:\d\d/);
  });

  await test.step("an emergency and a breakdown reach the manager", async () => {
    await mara.open("Demand");
    await rita.press("Emergency");
    await rita.fill({ "What is happening? (optional)": "Someone has fainted" });
    await inspect(rita, "bus-emergency");
    await rita.press("Alert dispatch now");
    await mara.sees("Emergency · Someone has fainted");
    await inspect(mara, "dispatch-demand");
    await mara.press("I’m handling it");
    await expect(mara.page.locator(".emergency")).toHaveCount(0);
    expect(await mara.download("Demand CSV")).toMatch(/^"7","7",2026-06-10T10:/m);

    await dino.press("Breakdown");
    await dino.press("Tell the managers");
    await mara.open("Live");
    await mara.page
      .getByRole("region", { name: "Spares out" })
      .getByRole("button", { name: "Call back" })
      .click();
    await mara.sees("No spare is out.");
    await mara.open("Reassign");
    await mara.sees("dino reports a breakdown");
    await inspect(mara, "dispatch-drivers");
    await mara.press("Hand over");
    await mara.select("Vehicle", "Little Red");
    await mara.press("Hand over");
    await dino.sees("Little Red");
    await dino.press("Finish shift");
    await dino.press("Finish shift");
    await expect(dino.page.getByText("Sharing your location as the bus")).toHaveCount(0);
  });

  await test.step("hours offered for an event become a shift", async () => {
    await mara.press("New event");
    await mara.fill({ Name: "Cup final" });
    await mara.press("Ask drivers for hours");
    await dino.press("Offer hours");
    await dino.press("Offer hours");
    await mara.press("Make a shift");
    await mara.pickPlace("Starting place", "Stadium");
    await mara.press("Save");
    await dino.sees("Your offer became a shift.");
    await mara.open("Payroll");
    await expect(mara.page.getByRole("rowheader")).toHaveText("dino");
  });

  await test.step("a follower hears an announcement, and the morning is replayed", async () => {
    const following = rita.page.getByRole("switch", { name: /^Follow route 7/ });
    await following.click();
    await expect(following).toBeChecked();
    await mara.open("Announcements");
    await mara.press("New announcement");
    await mara.fill({ Title: "Stadium stop moved" });
    await mara.choose("A route");
    await expect(mara.sheet.getByLabel("Route", { exact: true })).toHaveValue("7");
    await mara.press("Announce");
    await expect(rita.page.locator(".notice", { hasText: "Stadium stop moved" })).toBeVisible();
    await rita.openNotices();
    await expect(rita.page.getByRole("main")).toContainText("Stadium stop moved");

    await mara.open("Replay");
    await mara.page.getByRole("slider", { name: "Time" }).press("End");
    await expect(mara.page.locator(".marker.queue")).toHaveText(/^[1-7]$/);
    await inspect(mara, "dispatch-replay");
  });

  await test.step("a plan is drafted, edited, published and exported", async () => {
    await mara.open("Schedules");
    await mara.press("New draft");
    await mara.fill({ "Buses available": "3" });
    await mara.press("Draft from demand");
    await mara.press("Edit 09:00 – 12:00");
    await mara.fill({ Buses: "4" });
    await mara.press("Save");
    await mara.sees("The plan needs more buses at once than are available.");
    await mara.fill({ Buses: "2" });
    await mara.press("Save");
    await expect(mara.page.getByRole("row", { name: /09:00 – 12:00/ })).toContainText("2 · proposed");
    await inspect(mara, "dispatch-plan");
    await mara.press("Publish");
    await mara.press("Publish");
    await mara.sees("Published");
    await mara.open("Back");
    expect(await mara.download("Export GTFS")).toContain("stop_times.txt");
  });
});
