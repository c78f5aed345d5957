// A party evening. Friends walk to a party and watch each other move; then each uploads a backlog, pings a beacon
// and reads their stats. One virtual user plays one whole party, and the surge is three times as many parties.
//
//   k6 run --no-usage-report loadtest/party.js
//
// PARTIES sets the size. See scenario.js for the rest.

import { check } from "k6";
import exec from "k6/execution";
import { Trend } from "k6/metrics";
import {
  HOUR_MS,
  METRES_PER_DEGREE,
  PHASE_S,
  PROMPT,
  SMOKE,
  SURGE,
  addBeacon,
  allAtOnce,
  call,
  follow,
  iso,
  iteration,
  now,
  optionsFor,
  readConfig,
  request,
  seeded,
  sendAtOnce,
  signUp,
  times,
} from "./scenario.js";

const PARTIES = Number(__ENV.PARTIES || (SMOKE ? 1 : 10));
const PARTY_SIZE = 5;
const MOVE_INTERVAL_MS = SMOKE ? 250 : 1000;
const MOVES = (PHASE_S * 1000) / MOVE_INTERVAL_MS;
const WALK_DEADLINE_MS = MOVES * MOVE_INTERVAL_MS + 30_000;
// A walk, and the uploads after it.
const EVENING_S = PHASE_S + 1;

const DESTINATION = { lat: 52.52, lon: 13.405 };
const WALKING_MPS = 1.4;
const BACKLOG_FIXES = 60;
const BACKLOG_INTERVAL_MS = 10_000;

const toAck = new Trend("location_to_ack", true);
const toPeer = new Trend("location_to_peer", true);

const evening = (parties, startS) => ({
  executor: "per-vu-iterations",
  exec: "party",
  vus: parties,
  startTime: `${startS}s`,
  maxDuration: `${WALK_DEADLINE_MS + 60_000}ms`,
});

export const options = optionsFor(
  {
    steady: evening(PARTIES, 0),
    surge: evening(SURGE * PARTIES, EVENING_S),
    at_once: allAtOnce(2 * EVENING_S),
  },
  {
    always: { finished: [`count==${(1 + SURGE) * PARTIES + 1}`] },
    timings: {
      "location_to_ack{scenario:steady}": PROMPT,
      "location_to_ack{scenario:surge}": PROMPT,
      "location_to_peer{scenario:steady}": PROMPT,
      "location_to_peer{scenario:surge}": PROMPT,
    },
  },
);

function formParty() {
  const members = times(PARTY_SIZE, signUp).map((person) => ({ ...person, beacon: addBeacon(person) }));
  const plan = { name: "Load test", destination: DESTINATION, arrive_by: iso(now() + HOUR_MS) };
  const { id, pin } = call(members[0], "POST", "/parties", plan, { status: 201 });
  for (const guest of members.slice(1)) call(guest, "POST", "/parties/join", { pin });
  return { id, members };
}

// Each member walks north up a street of their own, a kilometre short of the destination on setting out.
function fixAt(party, seat, ms) {
  const northM = (WALKING_MPS * (ms - party.setOutAt)) / 1000 - 1000;
  return {
    lat: DESTINATION.lat + northM / METRES_PER_DEGREE,
    lon: DESTINATION.lon + seat / 500,
    at: iso(ms),
  };
}

// Resolves with all that one member sent and got, once their socket has closed.
async function walk(party, seat, whenAllSubscribed) {
  const member = party.members[seat];
  const log = { sent: [], acks: [], seen: [], problems: [] };
  let nextMove;

  function move() {
    const fix = fixAt(party, seat, now());
    socket.say({ type: "location", id: log.sent.length, ...fix, accuracy_m: 5 });
    if (log.sent.push(fix) < MOVES) nextMove = setTimeout(move, MOVE_INTERVAL_MS);
  }

  const handlers = {
    snapshot: () => whenAllSubscribed(() => (nextMove = setTimeout(move, Math.random() * MOVE_INTERVAL_MS))),
    ack({ id }) {
      log.acks.push(id);
      toAck.add(now() - Date.parse(log.sent[id].at));
    },
    update({ kind, position, data }) {
      if (kind !== "location") return;
      log.seen.push({ position, ...data });
      if (data.user_id !== member.user_id) toPeer.add(now() - Date.parse(data.at));
    },
  };

  const socket = follow(member, `party:${party.id}`, (message) => {
    if (message.type in handlers) handlers[message.type](message);
    else log.problems.push(JSON.stringify(message));
    if (log.acks.length >= MOVES && log.seen.length >= MOVES * PARTY_SIZE) socket.close();
  });
  const deadline = setTimeout(socket.close, WALK_DEADLINE_MS);
  await socket.closed;
  clearTimeout(deadline);
  if (nextMove) clearTimeout(nextMove);
  return log;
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
  const backlogStart = party.setOutAt - BACKLOG_FIXES * BACKLOG_INTERVAL_MS;
  const backlog = times(BACKLOG_FIXES, (index) =>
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
    "the stats count every fix and ping": ({ fixes, pings }) =>
      fixes === MOVES + BACKLOG_FIXES && pings === 1,
    "the distance is within 5%": ({ distance_m }) => Math.abs(distance_m / walkedM - 1) < 0.05,
  });
}

export function setup() {
  readConfig();
  return seeded({ steady: times(PARTIES, formParty), surge: times(SURGE * PARTIES, formParty) });
}

export const party = iteration(async (data, number) => {
  const party = { ...data[exec.scenario.name][number], setOutAt: now() };
  const logs = await shareLocations(party);
  logs.forEach(({ sent }, seat) => uploadAndReadStats(party, seat, sent.at(-1)));
});

export const atOnce = iteration(({ surge }) =>
  sendAtOnce((index) => {
    const { id, members } = surge[index % surge.length];
    return request(members[index % PARTY_SIZE], "GET", `/parties/${id}`, null, {
      name: "/parties/{id}",
      checks: { "the party has all its members": (party) => party.members.length === PARTY_SIZE },
    });
  }),
);
