// What the k6 scenarios share. Each has three phases: a steady load, a threefold surge, and 500 requests at once.
//
// WAYMEET_URL names the server, which needs --no-rate-limits and keeps what the scenario seeds.
// SMOKE=1 is a short run that timings cannot fail.

import { check, fail } from "k6";
import encoding from "k6/encoding";
import exec from "k6/execution";
import { WebSocket } from "k6/experimental/websockets";
import http from "k6/http";
import { Counter } from "k6/metrics";

const ORIGIN = (__ENV.WAYMEET_URL || "http://127.0.0.1:8080").replace(/\/$/, "");
export const SMOKE = __ENV.SMOKE === "1";
export const SURGE = 3;
export const PHASE_S = Number(__ENV.PHASE_S || (SMOKE ? 1 : 15));
export const PROMPT = ["p(99)<250"];
export const HOUR_MS = 3_600_000;
export const METRES_PER_DEGREE = 111_195;
const AT_ONCE = SMOKE ? 20 : 500;

const finished = new Counter("finished");
let clockOffsetMs = 0;

/** By the server's clock, which may have been set. */
export const now = () => Date.now() + clockOffsetMs;
export const iso = (ms) => new Date(ms).toISOString();
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const pick = (items) => items[Math.floor(Math.random() * items.length)];

/** The three phases for `usual`, called `rate` times a second whatever the answers, and `atOnce`. */
export function phases(rate) {
  const arrivals = (perSecond, startS) => ({
    executor: "constant-arrival-rate",
    exec: "usual",
    rate: perSecond,
    duration: `${PHASE_S}s`,
    startTime: `${startS}s`,
    // Enough for answers that take the whole 250 ms, twice over.
    preAllocatedVUs: Math.ceil(perSecond / 2),
  });
  return {
    steady: arrivals(rate, 0),
    surge: arrivals(SURGE * rate, PHASE_S),
    at_once: allAtOnce(2 * PHASE_S),
  };
}

export const allAtOnce = (startS) => ({
  executor: "shared-iterations",
  exec: "atOnce",
  startTime: `${startS}s`,
});

export function optionsFor(scenarios, { always = {}, timings = {} } = {}) {
  const ranToItsEnd = Object.keys(scenarios).map((name) => [`finished{scenario:${name}}`, ["count>0"]]);
  const speed = {
    "http_req_duration{scenario:steady}": PROMPT,
    "http_req_duration{scenario:surge}": PROMPT,
    // These queue for the cores. Each must be answered, and correctly.
    "http_req_duration{scenario:at_once}": ["max<5000"],
    dropped_iterations: ["count==0"],
    ...timings,
  };
  return {
    scenarios,
    batch: AT_ONCE,
    batchPerHost: AT_ONCE,
    setupTimeout: "10m",
    summaryTrendStats: ["med", "p(95)", "p(99)", "max"],
    thresholds: {
      checks: ["rate==1"],
      ...Object.fromEntries(ranToItsEnd),
      ...always,
      ...(SMOKE ? {} : speed),
    },
  };
}

/** Reads the server's public settings, and sets our clock by its own. */
export function readConfig() {
  const config = call(null, "GET", "/config");
  clockOffsetMs = Date.parse(config.now) - Date.now();
  return config;
}

/** For `setup` to return. The clock is read last, so that nothing is dated before what was seeded. */
export function seeded(data) {
  readConfig();
  return { ...data, clockOffsetMs };
}

/** Wraps what a scenario runs. Left to k6, an exception would end the iteration and fail nothing. */
export function iteration(play) {
  return async (data) => {
    clockOffsetMs = data.clockOffsetMs;
    // A threshold on a metric with no samples would pass.
    finished.add(0);
    try {
      await play(data, exec.scenario.iterationInTest);
      finished.add(1);
    } catch (error) {
      check(error, { "nothing is thrown": () => false });
      throw error;
    }
  };
}

/** `caller` is a person, a device or null. `checks` are made of the answer's JSON. */
export function request(caller, method, path, body, { status = 200, checks = {}, name } = {}) {
  const route = `${method} ${name ?? path.split("?")[0]}`;
  const isText = typeof body === "string";
  const headers = { "Content-Type": isText ? "text/csv" : "application/json" };
  if (caller?.token) headers.Authorization = `Bearer ${caller.token}`;
  else if (caller)
    headers.Authorization = `Basic ${encoding.b64encode(`${caller.username}:${caller.password}`)}`;
  const wire = [
    method,
    `${ORIGIN}/api/v1${path}`,
    isText || !body ? body : JSON.stringify(body),
    { headers, tags: { name: route } },
  ];
  return { wire, route, status, checks };
}

function answerOf({ route, status, checks }, response) {
  if (!check(response, { [`${route} gives ${status}`]: () => response.status === status })) {
    fail(`${route} gave ${response.status}: ${response.body ?? response.error}`);
  }
  const answer = response.body ? response.json() : null;
  check(answer, checks);
  return answer;
}

export const send = (one) => answerOf(one, http.request(...one.wire));
export const call = (...description) => send(request(...description));

/** Sends 500 requests, each on a connection of its own. */
export function sendAtOnce(make) {
  const requests = times(AT_ONCE, make);
  return http
    .batch(requests.map(({ wire }) => wire))
    .map((response, index) => answerOf(requests[index], response));
}

export function signUp() {
  const username = `k6-${crypto.randomUUID()}`;
  const account = { username, email: `${username}@example.org`, password: `Aa1-${crypto.randomUUID()}` };
  return call(null, "POST", "/accounts", account, { status: 201 });
}

export function addBeacon(person) {
  const beacon = { uuid: crypto.randomUUID(), major: 1, minor: 1 };
  call(person, "POST", "/me/beacons", beacon, { status: 201 });
  return beacon;
}

/** MANAGER with MANAGER_PASSWORD, or else the demo's. */
export function signInManager(config) {
  const login = __ENV.MANAGER || "ben";
  const password =
    __ENV.MANAGER_PASSWORD || config.demo_accounts.find(({ username }) => username === login)?.password;
  if (!password)
    fail("this needs a manager: set MANAGER and MANAGER_PASSWORD, or run against `waymeet demo`");
  return call(null, "POST", "/login", { login, password });
}

/** Subscribes to a channel, and passes each message from the snapshot on to `onMessage`, as it does errors. */
export function follow(person, channel, onMessage) {
  const socket = new WebSocket(`${ORIGIN.replace(/^http/, "ws")}/api/v1/ws`);
  const say = (message) => socket.send(JSON.stringify(message));
  socket.onopen = () => say({ type: "hello", token: person.token });
  socket.onerror = ({ error }) => onMessage({ type: "error", message: error });
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type === "welcome") say({ type: "subscribe", id: channel, channel });
    else onMessage(message);
  };
  return { say, close: () => socket.close(), closed: new Promise((resolve) => (socket.onclose = resolve)) };
}
