// The dispatch dashboard at rush hour. Buses report, riders look at their stop and ask for a bus, and managers
// load the dashboard and follow it on a socket. It needs a timetable and a manager.
//
//   waymeet demo --no-rate-limits
//   k6 run --no-usage-report loadtest/dashboard.js
//
// RATE is the steady number of requests a second. See scenario.js for the rest.

import { check, fail, sleep } from "k6";
import {
  PHASE_S,
  PROMPT,
  SMOKE,
  call,
  follow,
  iso,
  iteration,
  now,
  optionsFor,
  phases,
  pick,
  readConfig,
  request,
  seeded,
  send,
  sendAtOnce,
  signInManager,
  signUp,
  times,
} from "./scenario.js";

const RATE = Number(__ENV.RATE || (SMOKE ? 3 : 60));
const RIDERS = SMOKE ? 4 : 200;
const RIDERS_AT_ONCE = 4;
const BUSES = SMOKE ? 2 : 20;
const WATCHERS = SMOKE ? 1 : 10;
const MOST_ROUTES = 10;
const BUS_MPS = 7;
const WATCH_DEADLINE_MS = (2 * PHASE_S + 30) * 1000;

export const options = optionsFor(
  {
    ...phases(RATE),
    // A rider may ask once in twenty minutes, so each asks once, during the surge.
    riders: {
      executor: "shared-iterations",
      exec: "askForBus",
      vus: RIDERS_AT_ONCE,
      iterations: RIDERS,
      startTime: `${PHASE_S}s`,
    },
    watchers: { executor: "per-vu-iterations", exec: "watch", vus: WATCHERS },
  },
  { timings: { "http_req_duration{scenario:riders}": PROMPT } },
);

const requestsToday = ({ routes }) => routes.reduce((sum, { today }) => sum + today.requests, 0);

// Each bus goes from stop to stop in straight lines, from a start of its own.
function positionOf({ id, route_id, stops, headStartM }) {
  const along =
    stops[0].along_m + ((headStartM + (BUS_MPS * now()) / 1000) % (stops.at(-1).along_m - stops[0].along_m));
  const next = stops.findIndex(({ along_m }) => along_m > along);
  const [from, to] = [stops[next - 1], stops[next]];
  const between = (axis) =>
    from[axis] + ((to[axis] - from[axis]) * (along - from.along_m)) / (to.along_m - from.along_m);
  return { vehicle_id: id, route_id, lat: between("lat"), lon: between("lon"), at: iso(now()) };
}

const requests = [
  ({ manager, buses }) => request(manager, "POST", "/bus/positions", [positionOf(pick(buses))]),
  ({ riders }) => {
    const rider = pick(riders);
    return request(rider, "GET", `/bus/stops/${encodeURIComponent(rider.stop.id)}`, null, {
      name: "/bus/stops/{id}",
      checks: { "the stop lists its routes": ({ routes }) => routes.length > 0 },
    });
  },
  ({ manager, buses }) =>
    request(manager, "GET", "/bus/dashboard", null, {
      checks: { "the dashboard has every bus": (dashboard) => hasEveryBus(dashboard, buses) },
    }),
];

const hasEveryBus = ({ vehicles }, buses) =>
  buses.every(({ id }) => vehicles.some((vehicle) => vehicle.id === id));
const inTurn = (data, number) => requests[number % requests.length](data);

export function setup() {
  const manager = signInManager(readConfig());
  const lines = call(manager, "GET", `/bus/routes?limit=${MOST_ROUTES}`).items.flatMap(({ route_id }) => {
    const { directions } = call(manager, "GET", `/bus/routes/${encodeURIComponent(route_id)}`);
    return directions.slice(0, 1).map(({ stops }) => ({ route_id, stops }));
  });
  if (lines.length === 0) fail("the server has no bus routes: start it with --gtfs, or as the demo");

  const buses = times(BUSES, (number) => ({
    id: `k6-${number}`,
    ...lines[number % lines.length],
    headStartM: 700 * number,
  }));
  const riders = times(RIDERS, () => {
    const { route_id, stops } = pick(lines);
    return { ...signUp(), route_id, stop: pick(stops.slice(0, -1)) };
  });
  call(manager, "POST", "/bus/positions", buses.map(positionOf));
  // Positions reach the dashboard by way of the tracker, a moment later.
  for (let tries = 0; ; tries++) {
    const dashboard = call(manager, "GET", "/bus/dashboard");
    if (hasEveryBus(dashboard, buses))
      return seeded({ manager, buses, riders, requestsBefore: requestsToday(dashboard) });
    if (tries === 150) fail("the buses never reached the dashboard");
    sleep(0.2);
  }
}

export const usual = iteration((data, number) => send(inTurn(data, number)));
export const atOnce = iteration((data) => sendAtOnce((number) => inTurn(data, number)));

export const askForBus = iteration(({ riders }, number) => {
  const { route_id, stop } = riders[number];
  const location = { lat: stop.lat, lon: stop.lon };
  call(riders[number], "POST", "/bus/requests", { route_id, stop_id: stop.id, location }, { status: 201 });
  sleep((PHASE_S * RIDERS_AT_ONCE) / RIDERS);
});

export const watch = iteration(async ({ manager, requestsBefore }) => {
  let seen = 0;
  const socket = follow(manager, "dispatch", ({ data }) => {
    if (data) seen = requestsToday(data) - requestsBefore;
    if (!data || seen >= RIDERS) socket.close();
  });
  const deadline = setTimeout(socket.close, WATCH_DEADLINE_MS);
  await socket.closed;
  clearTimeout(deadline);
  check(seen, { "every request reaches the open dashboard": () => seen >= RIDERS });
});
