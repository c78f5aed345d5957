import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PASSWORD, type Person } from "./person";
import { startServer } from "./server";
import { test as base } from "./test";
import { TOWN_CLOCK_START } from "./town";

/** A place on the one straight road, by its distance from the first stop. */
export const along = (metres: number) => ({ lat: 45 + metres / 111_195, lon: 7.7 });

export const STOPS_M = { Gate: 0, Library: 600, Arts: 700, Stadium: 1_500 };

const stops = Object.entries(STOPS_M);
const calls = (trip: string, hour: string) =>
  stops.map(([id, metres], index) => {
    const time = `${hour}:${20 + Math.round(metres / 120)}:00`;
    return `${trip},${time},${time},${id},${index + 1}`;
  });

/** Route 7 is first due twenty minutes after the clock usually starts, so no bus comes unless a test sends one. */
const TIMETABLE = {
  "agency.txt": ["agency_name,agency_url,agency_timezone", "Campus,https://example.org,Europe/Rome"],
  "routes.txt": ["route_id,route_short_name,route_long_name,route_type", "7,7,Stadium Line,3"],
  "stops.txt": [
    "stop_id,stop_name,stop_lat,stop_lon",
    ...stops.map(([id, metres]) => `${id},${id},${along(metres).lat},${along(metres).lon}`),
  ],
  "calendar.txt": [
    "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
    "daily,1,1,1,1,1,1,1,20260101,20261231",
  ],
  "trips.txt": ["route_id,service_id,trip_id", "7,daily,first", "7,daily,second"],
  "stop_times.txt": [
    "trip_id,arrival_time,departure_time,stop_id,stop_sequence",
    ...calls("first", "10"),
    ...calls("second", "11"),
  ],
};

async function startCampus(clockStart: string) {
  const gtfs = await mkdtemp(join(tmpdir(), "waymeet-gtfs-"));
  for (const [name, rows] of Object.entries(TIMETABLE)) await writeFile(join(gtfs, name), rows.join("\n"));
  const server = await startServer([
    "serve",
    "--mqtt-listen",
    "off",
    "--gtfs",
    gtfs,
    "--clock-start",
    clockStart,
  ]);

  async function send(token: string | null, method: string, path: string, body: unknown) {
    const headers = {
      "Content-Type": "application/json",
      ...(token && { Authorization: `Bearer ${token}` }),
    };
    const response = await fetch(`${server.url}/api/v1${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return response.json();
  }

  /** Gives a way to call the API as a new user, or as one who has signed up already. */
  async function apiOf(username: string, isNew: boolean) {
    const { token } = isNew
      ? await send(null, "POST", "/accounts", {
          username,
          email: `${username}@example.org`,
          password: PASSWORD,
          privacy_consent: true,
        })
      : await send(null, "POST", "/login", { login: username, password: PASSWORD });
    return (method: string, path: string, body: unknown) => send(token, method, path, body);
  }

  return { ...server, apiOf, stop: () => server.stop().then(() => rm(gtfs, { recursive: true })) };
}

interface CampusFixtures {
  clockStart: string;
  /** A server for one test, as each counts on the clock and the fleet being as they start. */
  campus: Awaited<ReturnType<typeof startCampus>>;
  /** Someone who signs up on a page, this far along the road. */
  arrive(name: string, path: string, metres: number, role?: "manager" | "driver"): Promise<Person>;
}

export const test = base.extend<CampusFixtures>({
  clockStart: [TOWN_CLOCK_START, { option: true }],

  campus: async ({ clockStart }, use) => {
    const campus = await startCampus(clockStart);
    await use(campus);
    await campus.stop();
  },

  arrive: async ({ campus, visitor }, use) => {
    await use(async (name, path, metres, role) => {
      const person = await visitor(name, { baseURL: campus.url, timezoneId: "Europe/Rome" });
      person.dataDir = campus.dataDir;
      await person.moveTo(along(metres));
      await person.page.goto(path);
      await person.signUp();
      if (role) await person.become(role);
      return person;
    });
  },
});

export { expect } from "@playwright/test";
