import { expect, test } from "vitest";
import type { CreatedDevice, DeviceKind } from "../api/types";
import { guidesFor } from "./guides";

const ORIGIN = "https://waymeet.example";
const broker = { host: "mqtt.example", port: 8883, tls: true, built_in: true };
const device = (kind: DeviceKind) => ({ kind, username: "zoë-1", password: ">>>???~~~" }) as CreatedDevice;

test("OwnTracks links carry the settings through a query parser", () => {
  const settings = guidesFor(device("owntracks"), ORIGIN, broker).map(({ configLink = "" }) =>
    JSON.parse(Buffer.from(new URL(configLink).searchParams.get("inline") ?? "", "base64").toString()),
  );
  const signIn = { _type: "configuration", auth: true, username: "zoë-1", password: ">>>???~~~" };
  expect(settings).toMatchObject([
    { ...signIn, mode: 3, url: `${ORIGIN}/owntracks` },
    {
      ...signIn,
      mode: 0,
      host: "mqtt.example",
      port: 8883,
      tls: true,
      pubTopicBase: "owntracks/zoë-1/phone",
    },
  ]);
});

test("an ESPresense room is prescribed only with an outside broker", () => {
  const room = (built_in: boolean) =>
    guidesFor(device("espresense"), ORIGIN, { ...broker, built_in })[0]?.values.find(
      ({ label }) => label === "Room",
    );
  expect([room(true), room(false)?.value]).toEqual([undefined, "zoë-1"]);
});

test("without MQTT only HTTP is offered", () => {
  expect(guidesFor(device("owntracks"), ORIGIN, null).map(({ tab }) => tab)).toEqual(["HTTP"]);
  expect(guidesFor(device("openmqttgateway"), ORIGIN, null)).toEqual([]);
});
