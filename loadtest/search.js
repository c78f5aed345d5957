// Travellers search for journeys and car parks, by turns. It needs a city, and a manager to add car parks to it.
//
//   waymeet demo --no-rate-limits
//   k6 run --no-usage-report loadtest/search.js
//
// RATE is the steady number of searches a second. See scenario.js for the rest.

import { fail } from "k6";
import { Rate } from "k6/metrics";
import {
  METRES_PER_DEGREE,
  SMOKE,
  call,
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

const RATE = Number(__ENV.RATE || (SMOKE ? 4 : 40));
const TRAVELLERS = SMOKE ? 2 : 20;
const CAR_PARKS = SMOKE ? 50 : 500;
const RADIUS_M = 1000;

const journeyFound = new Rate("journey_found");

// Some pairs of places have no journey, but a server that finds few is not being tested.
export const options = optionsFor(phases(RATE), { always: { journey_found: ["rate>0.5"] } });

function near({ lat, lon }) {
  const shift = () => ((Math.random() - 0.5) * 200) / METRES_PER_DEGREE;
  return { lat: lat + shift(), lon: lon + shift() };
}

function journeySearch(traveller, places) {
  const from = Math.floor(Math.random() * places.length);
  const to = pick(places.filter((_, index) => index !== from));
  const leaving = now();
  const isSound = ({ depart_at, arrive_at, legs }) =>
    legs.length > 0 &&
    Date.parse(depart_at) > leaving - 1000 &&
    Date.parse(arrive_at) >= Date.parse(depart_at);
  return request(
    traveller,
    "POST",
    "/journeys/search",
    { from: near(places[from]), to: near(to), depart_at: iso(leaving) },
    {
      checks: {
        "journeys leave after the time asked for": ({ itineraries }) => {
          journeyFound.add(itineraries.length > 0);
          return itineraries.every(isSound);
        },
      },
    },
  );
}

function carParkSearch(traveller, carParks) {
  const { lat, lon } = near(pick(carParks));
  return request(traveller, "GET", `/car-parks?lat=${lat}&lon=${lon}&radius_m=${RADIUS_M}`, null, {
    checks: {
      "a car park is found, with its cost": ({ items }) => items.some(({ cost }) => cost?.amount > 0),
      "car parks are within reach, nearest first": ({ items }) =>
        items.every(({ distance_m }, index) => distance_m <= (items[index + 1]?.distance_m ?? RADIUS_M)),
    },
  });
}

const search = ({ travellers, places, carParks }, number) =>
  number % 2 ? carParkSearch(pick(travellers), carParks) : journeySearch(pick(travellers), places);

export function setup() {
  const config = readConfig();
  const centre =
    config.city.centre ?? fail("the server has no city: start it with --gtfs and --osm, or as the demo");
  const manager = signInManager(config);
  const stops = call(
    manager,
    "GET",
    `/stops?lat=${centre.lat}&lon=${centre.lon}&radius_m=3000&limit=500`,
  ).items;
  if (stops.length < 2) fail("the server has no stops near the middle of its city");
  const places = stops.map(({ lat, lon }) => ({ lat, lon }));
  const carParks = times(CAR_PARKS, () => near(pick(places)));
  const rows = carParks.map(
    ({ lat, lon }, id) => `k6-${id},Load test ${id},${lat},${lon},200,50,00:00-24:00 0.6/30min`,
  );
  const sheet = ["id,name,lat,lon,car_lots,car_free,car_rates", ...rows].join("\n");
  call(manager, "POST", "/car-parks/import?currency=EUR&time_zone=UTC", sheet);
  return seeded({ travellers: times(TRAVELLERS, signUp), places, carParks });
}

export const usual = iteration((data, number) => send(search(data, number)));
export const atOnce = iteration((data) => sendAtOnce((number) => search(data, number)));
