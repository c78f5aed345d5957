// A fleet of beacons. Each owner's gateway reports the beacons that it hears, one ping to a request.
//
//   k6 run --no-usage-report loadtest/beacons.js
//
// RATE is the steady number of pings a second. See scenario.js for the rest.

import { check } from "k6";
import exec from "k6/execution";
import {
  HOUR_MS,
  SMOKE,
  addBeacon,
  call,
  iso,
  iteration,
  optionsFor,
  phases,
  request,
  seeded,
  send,
  sendAtOnce,
  signUp,
  times,
  now,
} from "./scenario.js";

const RATE = Number(__ENV.RATE || (SMOKE ? 5 : 200));
const OWNERS = SMOKE ? 2 : 20;
const BEACONS_EACH = SMOKE ? 5 : 25;
const DEPOT = { lat: 45.07, lon: 7.68 };

const scenarios = phases(RATE);
export const options = optionsFor(scenarios);

// Pings of one beacon at one time count once, so the microseconds tell apart those of one millisecond.
function uniqueTime(number) {
  const phase = Object.keys(scenarios).indexOf(exec.scenario.name);
  const round = Math.floor(number / (OWNERS * BEACONS_EACH)) % 100;
  return iso(now()).replace("Z", `${phase}${String(round).padStart(2, "0")}Z`);
}

function ping(owners, number) {
  const { gateway, beacons } = owners[number % OWNERS];
  const beacon = beacons[Math.floor(number / OWNERS) % BEACONS_EACH];
  return request(gateway, "POST", "/pings", [{ ...beacon, ...DEPOT, at: uniqueTime(number) }], {
    checks: { "the ping is accepted": ({ accepted }) => accepted === 1 },
  });
}

export function setup() {
  const equip = (person) => ({
    person,
    gateway: call(person, "POST", "/me/devices", { name: "Gateway" }, { status: 201 }),
    beacons: times(BEACONS_EACH, () => addBeacon(person)),
  });
  return seeded({ owners: times(OWNERS, signUp).map(equip) });
}

export const usual = iteration(({ owners }, number) => send(ping(owners, number)));

export const atOnce = iteration(({ owners }) => {
  const period = `from=${iso(now() - HOUR_MS)}&to=${iso(now() + HOUR_MS)}`;
  const counted = () =>
    owners.reduce((sum, { person }) => sum + call(person, "GET", `/me/stats?${period}`).pings, 0);
  const before = counted();
  const answers = sendAtOnce((number) => ping(owners, number));
  // Not equal, since the surge's last pings may land meanwhile.
  check(counted(), { "the stats count the pings": (after) => after >= before + answers.length });
});
