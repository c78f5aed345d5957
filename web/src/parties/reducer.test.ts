import { expect, test } from "vitest";
import type { Party } from "../api/types";
import { reduceLiveParty, reduceParty } from "./reducer";

const ada = { user_id: "ada", connected: true, paused: false, location: null, trail: [] };
const party = { id: "dinner", members: [ada, { ...ada, user_id: "ben", paused: true }] } as unknown as Party;

/** 0.001 degrees of latitude are 111 m. */
function moved(user_id: string, lat: number, second: number) {
  return { kind: "location", data: { user_id, lat, lon: 0, at: new Date(second * 1000).toISOString() } };
}

function adaAfter(...updates: ReturnType<typeof moved>[]) {
  const member = updates.reduce(reduceParty, party).members[0];
  return { at: member?.location?.lat, trail: member?.trail.map(({ lat }) => lat) };
}

test("a move leaves the old place on the trail", () => {
  expect(adaAfter(moved("ada", 1, 1), moved("ada", 1.001, 2))).toEqual({ at: 1.001, trail: [1] });
});

test("drift does not use up the trail", () => {
  const drift = [1, 1.00001, 1.00002, 1].map((lat, second) => moved("ada", lat, second));
  expect(adaAfter(...drift).trail).toEqual([1]);
});

test("a trail keeps its last twenty places", () => {
  const degrees = [...Array(30).keys()];
  expect(adaAfter(...degrees.map((lat) => moved("ada", lat, lat))).trail).toEqual(degrees.slice(9, 29));
});

test("an older fix does not move the marker back", () => {
  expect(adaAfter(moved("ada", 2, 20), moved("ada", 1, 10))).toEqual({ at: 2, trail: [] });
});

test.each(["ben", "stranger"])("%s is not shown", (user) => {
  expect(reduceParty(party, moved(user, 1, 1))).toEqual(party);
});

test("presence changes one member", () => {
  const after = reduceParty(party, { kind: "presence", data: { user_id: "ben", connected: false } });
  expect(after.members.map(({ connected }) => connected)).toEqual([true, false]);
});

test("any kind may carry the whole party, and is ignored if it does not", () => {
  const data = { ...party, members: [ada] };
  expect(reduceParty(party, { kind: "left", data })).toBe(data);
  expect(reduceParty(party, { kind: "yet_to_come", data: { user_id: "ada" } })).toBe(party);
});

test("an ETA changes one member", () => {
  const after = reduceParty(party, { kind: "eta", data: { user_id: "ada", late: true } });
  expect(after.members.map(({ late }) => late)).toEqual([true, undefined]);
});

test("my own trip outlasts other updates, but not a change of plan", () => {
  const trip = { leave_by: "2026-06-10T08:00:00Z" };
  const planned = reduceLiveParty(party, { kind: "own_trip", data: trip });
  expect(reduceLiveParty(planned, { kind: "joined", data: party }).ownTrip).toBe(trip);
  expect(reduceLiveParty(planned, { kind: "changed", data: party }).ownTrip).toBeUndefined();
});
