// Friends walk to a party and watch each other move; then each uploads a backlog, pings a beacon and
// reads their stats. One virtual user plays one whole party.
//
//   k6 run --no-usage-report loadtest/party.js
//
// WAYMEET_URL names the server. PARTIES and MOVES set the size; more than the default number of parties
// needs a server started with --no-rate-limits. SMOKE=1 is a short run that timings cannot fail.

import { check, fail } from "k6";
import exec from "k6/execution";
import { WebSocket } from "k6/experimental/websockets";
import http from "k6/http";
import { Counter, Trend } from "k6/metrics";

const ORIGIN = (__ENV.WAYMEET_URL || "http://127.0.0.1:8080").replace(/\/$/, "");
const SMOKE = __ENV.SMOKE === "1";
const PARTIES = Number(__ENV.PARTIES || (SMOKE ? 2 : 5));
const MOVES = Number(__ENV.MOVES || (SMOKE ? 4 : 30));
const PARTY_SIZE = 5;
const MOVE_INTERVAL_MS = SMOKE ? 250 : 1000;
const WALK_DEADLINE_MS = MOVES * MOVE_INTERVAL_MS + 30_000;

const DESTINATION = { lat: 52.52, lon: 13.405 };
const METRES_PER_DEGREE = 111_195;
const WALKING_MPS = 1.4;
const BACKLOG_FIXES = 60;
const BACKLOG_INTERVAL_MS = 10_000;
const HOUR_MS = 3_600_000;

const toAck = new Trend("location_to_ack", true);
const toPeer = new Trend("location_to_peer", true);
const partiesFinished = new Counter("parties_finished");

const latencyThresholds = {
  location_to_ack: ["p(99)<100"],
  location_to_peer: ["p(99)<100"],
  "http_req_duration{scenario:party}": ["p(95)<250"],
};

export const options = {
  scenarios: {
    party: {
      executor: "per-vu-iterations",
      vus: PARTIES,
      iterations: 1,
      maxDuration: `${WALK_DEADLINE_MS + 60_000}ms`,
    },
  },
  setupTimeout: "10m",
  summaryTrendStats: ["med", "p(95)", "p(99)", "max"],
  thresholds: {
    checks: ["rate==1"],
    // An exception ends an iteration without failing any check.
    parties_finished: [`count==${PARTIES}`],
    ...(SMOKE ? {} : latencyThresholds),
  },
};

const iso = (ms) => new Date(ms).toISOString();

function call(person, method, path, body, status = 200) {
  const route = `${method} ${path.split("?")[0]}`;
  const headers = { "Content-Type": "application/json" };
  if (person) headers.Authorization = `Bearer ${person.token}`;
  const response = http.request(method, `${ORIGIN}/api/v1${path}`, body && JSON.stringify(body), {
    headers,
    tags: { name: route },
  });
  if (!check(response, { [`${route} gives ${status}`]: () => response.status === status })) {
    fail(`${route} gave ${response.status}: ${response.body ?? response.error}`);
  }
  return response.json();
}

function signUp() {
  const username = `k6-${crypto.randomUUID()}`;
  const account = { username, email: `${username}@example.org`, password: `Aa1-${crypto.randomUUID()}` };
  const person = call(null, "POST", "/accounts", account, 201);
  const beacon = { uuid: crypto.randomUUID(), major: 1, minor: 1 };
  call(person, "POST", "/me/beacons", beacon, 201);
  return { ...person, beacon };
}

function formParty() {
  const members = Array.from({ length: PARTY_SIZE }, signUp);
  const plan = { name: "Load test", destination: DESTINATION, arrive_by: iso(Date.now() + HOUR_MS) };
  const { id, pin } = call(members[0], "POST", "/parties", plan, 201);
  for (const guest of members.slice(1)) call(guest, "POST", "/parties/join", { pin });
  return { id, members, formedAt: Date.now() };
}

// Each member walks north up a street of their own, a kilometre short of the destination when the party forms.
function fixAt(party, seat, ms) {
  const northM = (WALKING_MPS * (ms - party.formedAt)) / 1000 - 1000;
  return { lat: DESTINATION.lat + northM / METRES_PER_DEGREE, lon: DESTINATION.lon + seat / 500, at: iso(ms) };
}

// Resolves with all that one member sent and got, once their socket has closed.
function walk(party, seat, whenAllSubscribed) {
  const { token, user_id } = party.members[seat];
  const log = { sent: [], acks: [], seen: [], problems: [] };
  const socket = new WebSocket(`${ORIGIN.replace(/^http/, "ws")}/api/v1/ws`);
  const send = (message) => socket.send(JSON.stringify(message));
  const deadline = setTimeout(() => socket.close(), WALK_DEADLINE_MS);
  let nextMove;

  function move() {
    const fix = fixAt(party, seat, Date.now());
    send({ type: "location", id: log.sent.length, ...fix, accuracy_m: 5 });
    if (log.sent.push(fix) < MOVES) nextMove = setTimeout(move, MOVE_INTERVAL_MS);
  }

  const handlers = {
    welcome: () => send({ type: "subscribe", id: "party", channel: `party:${party.id}` }),
    snapshot: () => whenAllSubscribed(() => (nextMove = setTimeout(move, Math.random() * MOVE_INTERVAL_MS))),
    ack({ id }) {
      log.acks.push(id);
      toAck.add(Date.now() - Date.parse(log.sent[id].at));
    },
    update({ kind, position, data }) {
      if (kind !== "location") return;
      log.seen.push({ position, ...data });
      if (data.user_id !== user_id) toPeer.add(Date.now() - Date.parse(data.at));
    },
  };

  socket.onopen = () => send({ type: "hello", token });
  socket.onerror = ({ error }) => log.problems.push(error);
  socket.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.type in handlers) handlers[message.type](message);
    else log.problems.push(data);
    if (log.acks.length >= MOVES && log.seen.length >= MOVES * PARTY_SIZE) socket.close();
  };
  return new Promise((resolve) => {
    socket.onclose = () => {
      clearTimeout(deadline);
      if (nextMove) clearTimeout(nextMove);
      resolve(log);
    };
  });
}

function isSameTrack(seen, sent) {
  const isSameFix = (a, b) =>
    Date.parse(a.at) === Date.parse(b.at) && Math.hypot(a.lat - b.lat, a.lon - b.lon) < 1e-6;
  return seen.length === sent.length && seen.every((fix, index) => isSameFix(fix, sent[index]));
}

async function shareLocations(party) {
  const waiting = [];
  const whenAllSubscribed = (start) => {
    if (waiting.push(start) === PARTY_SIZE) waiting.forEach((startOne) => startOne());
  };
  const logs = await Promise.all(party.members.map((_, seat) => walk(party, seat, whenAllSubscribed)));
  for (const log of logs) {
    for (const problem of log.problems) console.error(problem);
    const seenOf = (member) => log.seen.filter((fix) => fix.user_id === member.user_id);
    check(log, {
      "the socket reports no error": ({ problems }) => problems.length === 0,
      "each move is acknowledged once": ({ acks }) => acks.length === MOVES && new Set(acks).size === MOVES,
      "everyone's moves are seen as sent": () =>
        party.members.every((member, seat) => isSameTrack(seenOf(member), logs[seat].sent)),
      "moves come in position order": ({ seen }) =>
        seen.every((fix, index) => index === 0 || seen[index - 1].position < fix.position),
    });
  }
  return logs;
}

function uploadAndReadStats(party, seat, lastMove) {
  const person = party.members[seat];
  const backlogStart = party.formedAt - BACKLOG_FIXES * BACKLOG_INTERVAL_MS;
  const backlog = Array.from({ length: BACKLOG_FIXES }, (_, index) =>
    fixAt(party, seat, backlogStart + index * BACKLOG_INTERVAL_MS),
  );
  check(call(person, "POST", "/me/locations", backlog), {
    "the batch is accepted": ({ accepted }) => accepted === BACKLOG_FIXES,
  });
  check(call(person, "POST", "/pings", [{ ...person.beacon, ...lastMove }]), {
    "the ping is accepted": ({ accepted }) => accepted === 1,
  });
  const end = Date.parse(lastMove.at);
  const walkedM = (WALKING_MPS * (end - backlogStart)) / 1000;
  check(call(person, "GET", `/me/stats?from=${iso(backlogStart - HOUR_MS)}&to=${iso(end + HOUR_MS)}`), {
    "the stats count every fix and ping": ({ fixes, pings }) => fixes === MOVES + BACKLOG_FIXES && pings === 1,
    "the distance is within 5%": ({ distance_m }) => Math.abs(distance_m / walkedM - 1) < 0.05,
  });
}

export function setup() {
  // A threshold on a metric with no samples would pass.
  partiesFinished.add(0);
  return Array.from({ length: PARTIES }, formParty);
}

export default async function (parties) {
  const party = parties[exec.scenario.iterationInTest];
  const logs = await shareLocations(party);
  logs.forEach(({ sent }, seat) => uploadAndReadStats(party, seat, sent.at(-1)));
  partiesFinished.add(1);
}
