import { expect, test } from "vitest";
import type { Overview } from "../api/types";
import { reduceOverview } from "./overview";

const AT = "2026-05-01T10:00:00Z";
const keys = { id: "keys", name: "Keys", in_range: false };
const bag = { id: "bag", name: "Bag", in_range: false };
const phone = { id: "phone", name: "Phone", last_seen: null };
const before = { beacons: [keys, bag], devices: [phone], location: null } as unknown as Overview;

test.each(["beacon_in_range", "beacon_seen", "beacon_out_of_range"])(
  "%s changes only that beacon",
  (kind) => {
    const data = { ...bag, in_range: kind !== "beacon_out_of_range", last_seen: AT };
    expect(reduceOverview(before, { kind, data })).toEqual({ ...before, beacons: [keys, data] });
  },
);

test("a late update does not bring back a removed beacon", () => {
  expect(reduceOverview(before, { kind: "beacon_seen", data: { id: "gone" } })).toEqual(before);
});

test("a device that is seen keeps its other fields", () => {
  const after = reduceOverview(before, { kind: "device_seen", data: { id: "phone", last_seen: AT } });
  expect(after.devices).toEqual([{ ...phone, last_seen: AT }]);
});

test("an overview replaces everything and an unknown kind nothing", () => {
  const data = { ...before, beacons: [] };
  expect(reduceOverview(before, { kind: "overview", data })).toBe(data);
  expect(reduceOverview(before, { kind: "weather", data })).toBe(before);
});

test("a notice is unread once, however often it arrives, until it is read", () => {
  const arrive = (overview: Overview, id: number) =>
    reduceOverview(overview, { kind: "notice", data: { id } });
  const after = [1, 2, 2].reduce(arrive, { ...before, unread_notices: [] });
  expect(after.unread_notices).toEqual([{ id: 2 }, { id: 1 }]);
  expect(reduceOverview(after, { kind: "notices_read", data: { ids: [2] } }).unread_notices).toEqual([
    { id: 1 },
  ]);
});
