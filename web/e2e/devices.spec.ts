import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { connectAsync } from "mqtt";
import { addReceiver, BEACON_UUID, basicAuth } from "./support/beacons";
import type { Person } from "./support/person";
import { expect, test } from "./support/test";

const ownTracksFix = () => ({
  _type: "location",
  tid: "ot",
  lat: 52.515,
  lon: 13.405,
  tst: Math.ceil(Date.now() / 1000),
});

/** Signs in to the broker with what the set-up sheet shows. */
async function publishAsShown(person: Person, topic: string, payload: object) {
  const client = await connectAsync({
    host: await person.shown("MQTT host"),
    port: Number(await person.shown("Port")),
    username: await person.shown("Username"),
    password: await person.shown("Password"),
    reconnectPeriod: 0,
  });
  await client.publishAsync(topic, JSON.stringify(payload), { qos: 1 });
  await client.endAsync();
}

test("OwnTracks works with the values shown, until it is revoked", async ({ user }) => {
  const ned = await user("ned", { permissions: [] });
  await ned.createParty();
  await ned.addDevice("OwnTracks");
  await ned.sees("reachable only from the computer that runs Waymeet");
  const url = await ned.shown("URL");
  const headers = basicAuth(await ned.shown("Username"), await ned.shown("Password"));
  const post = () => ned.page.request.post(url, { headers, data: ownTracksFix() });
  await expect(await post()).toBeOK();
  await ned.sees("It works");
  await ned.press("Done");

  await ned.open("Parties");
  await ned.page.getByRole("link", { name: "Friday dinner" }).click();
  await expect(ned.row("ned")).toContainText("556 m to go");

  await ned.open("Devices");
  await ned.press(/^My phone/);
  await ned.fill({ Name: "Old phone" });
  await ned.press("Save");
  await ned.press(/^Old phone.*Last seen/);
  await ned.press("Revoke device");
  await ned.press("Revoke device");
  await ned.sees("No devices yet");
  expect((await post()).status()).toBe(401);
});

test("OwnTracks over MQTT, Traccar Client and the curl example work as shown", async ({ user }) => {
  const nia = await user("nia");
  await nia.addDevice("OwnTracks");
  await nia.choose("MQTT");
  await publishAsShown(nia, await nia.shown("Topic (the default)"), ownTracksFix());
  await nia.sees("It works");
  await nia.press("Done");

  await nia.addDevice("Traccar Client");
  const form = { id: await nia.shown("Device identifier"), lat: 52.515, lon: 13.405 };
  await expect(await nia.page.request.post(await nia.shown("Server URL"), { form })).toBeOK();
  await nia.sees("It works");
  await nia.press("Done");

  await nia.addDevice("Your own script");
  const { stdout } = await promisify(execFile)("sh", ["-c", await nia.shown("Example")]);
  expect(JSON.parse(stdout)).toMatchObject({ accepted: 1 });
});

test("gateways set up as shown report the beacons they hear", async ({ user }) => {
  const ola = await user("ola");
  await ola.addDevice("OpenMQTTGateway", { Coordinates: "52.52, 13.405" });
  const topic = `${await ola.shown("Base topic (the default)")}${await ola.shown("Gateway name")}/BTtoMQTT/AABBCCDDEEFF`;
  const uuid = BEACON_UUID.replaceAll("-", "");
  await publishAsShown(ola, topic, {
    id: "AA:BB:CC:DD:EE:FF",
    rssi: -61,
    model_id: "IBEACON",
    uuid,
    major: 2,
    minor: 1,
  });
  await ola.press("Done");

  await ola.addDevice("ESPresense", { Coordinates: "52.52, 13.405" });
  const id = `iBeacon:${BEACON_UUID}-2-2`;
  await publishAsShown(ola, `espresense/devices/${id}/kitchen`, { id, rssi: -70.5 });
  await ola.press("Done");

  await ola.open("Beacons");
  await expect(ola.row("iBeacon 2/1")).toContainText("Hallway gateway · -61 dBm");
  await expect(ola.row("iBeacon 2/2")).toContainText("Living room");
});

test("a heard beacon is confirmed with a tap and then comes in range", async ({ user }) => {
  const pat = await user("pat");
  const ping = await addReceiver(pat, "Scanner");
  await pat.open("Beacons");
  await expect(await ping(7)).not.toBeOK();
  await expect(pat.row("iBeacon 1/7")).toContainText("Scanner");

  await pat.press("It’s mine");
  await pat.sees("Out of range");
  await expect(pat.page.getByText("Heard nearby")).toHaveCount(0);
  await expect(await ping(7)).toBeOK();
  await pat.press(/In range/);
  await pat.fill({ Name: "Keys" });
  await pat.press("Save");

  await pat.open("Stats");
  await expect(pat.row("Keys")).toContainText("1 of 1 expected pings");
});

test("an Eddystone beacon belongs to one person at a time", async ({ user }) => {
  const [pia, poe] = [await user("pia"), await user("poe")];
  for (const person of [pia, poe]) {
    await person.page.goto("/beacons");
    await person.press("Add beacon");
    await person.choose("Eddystone");
    await person.fill({
      Namespace: "edd1ebeac04e5defa017",
      Instance: "0123456789ab",
      "Name (optional)": "Bike",
    });
    await person.press("Register beacon");
    await expect(pia.row("Bike")).toBeVisible();
  }
  await expect(poe.sheet.getByRole("alert")).toBeVisible();

  await pia.press(/^Bike/);
  await pia.press("Remove beacon");
  await pia.press("Remove beacon");
  await pia.sees("No beacons yet");
  await poe.press("Register beacon");
  await expect(poe.row("Bike")).toContainText("Not seen yet");
});

test("a device may do only what its rights allow", async ({ user }) => {
  const dex = await user("dex", { permissions: [] });
  await dex.addDevice("OwnTracks");
  const url = await dex.shown("URL");
  const headers = basicAuth(await dex.shown("Username"), await dex.shown("Password"));
  await dex.press("Done");
  const right = (name: string) => dex.sheet.getByRole("switch", { name: new RegExp(`^${name}`) });

  await dex.press(/^My phone/);
  await expect(dex.sheet.getByRole("switch", { checked: true })).toHaveCount(2);
  await right("Create").uncheck();
  await right("Delete").check();
  await dex.press("Save");
  await expect(dex.sheet).toBeHidden();
  expect((await dex.page.request.post(url, { headers, data: ownTracksFix() })).status()).toBe(403);
  await expect(await dex.page.request.delete("/api/v1/me/locations", { headers })).toBeOK();

  await dex.press(/^My phone/);
  await expect(right("Create")).not.toBeChecked();
  await expect(right("Delete")).toBeChecked();
});
