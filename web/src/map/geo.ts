import type { Point } from "../api/types";

const EARTH_RADIUS_M = 6_371_008.8;
const RADIANS = Math.PI / 180;

export function distanceM(from: Point, to: Point): number {
  const haversine = (degrees: number) => Math.sin((degrees * RADIANS) / 2) ** 2;
  const across = Math.cos(from.lat * RADIANS) * Math.cos(to.lat * RADIANS) * haversine(to.lon - from.lon);
  return 2 * EARTH_RADIUS_M * Math.asin(Math.min(1, Math.sqrt(haversine(to.lat - from.lat) + across)));
}

/** Five decimals are about a metre. */
export function formatPoint({ lat, lon }: Point): string {
  return `${lat.toFixed(5)}, ${lon.toFixed(5)}`;
}

/** Reads "latitude, longitude" as maps copy it. */
export function parsePoint(text: string): Point | null {
  const match = /^\(?\s*([+-]?\d+(?:\.\d+)?)°?[\s,;]+([+-]?\d+(?:\.\d+)?)°?\s*\)?$/.exec(
    text.trim().replaceAll("−", "-"),
  );
  if (!match) return null;
  const point = { lat: Number(match[1]), lon: Number(match[2]) };
  return Math.abs(point.lat) <= 90 && Math.abs(point.lon) <= 180 ? point : null;
}

/** The longitude of the same meridian nearest to `reference`, so that nothing goes the long way round. */
export function lonNear(lon: number, reference: number): number {
  return lon + 360 * Math.round((reference - lon) / 360);
}
