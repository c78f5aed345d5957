import { DESTINATION } from "./person";

export const WALK_FIXES = 361;
const STEP_S = 10;

/** An hour: a quarter of it standing, a 2.7 km walk round a half circle, and a quarter standing again. */
function walk(start: string): string {
  const points = Array.from({ length: WALK_FIXES }, (_, step) => {
    const angle = (Math.PI * Math.min(180, Math.max(0, step - 90))) / 180;
    const lat = DESTINATION.lat + (860 * Math.sin(angle)) / 111_195;
    const lon = DESTINATION.lon + (860 * Math.cos(angle)) / 67_660;
    const time = new Date(Date.parse(start) + step * STEP_S * 1000).toISOString();
    return `<trkpt lat="${lat.toFixed(6)}" lon="${lon.toFixed(6)}"><time>${time}</time></trkpt>`;
  });
  return `<trk><trkseg>${points.join("")}</trkseg></trk>`;
}

export function gpxOfWalks(...starts: string[]): string {
  return `<?xml version="1.0"?><gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">${starts.map(walk).join("")}</gpx>`;
}
