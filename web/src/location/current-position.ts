import { Problem } from "../api/problem";
import type { Point } from "../api/types";
import { t } from "../i18n";
import { browserFault, faultOf, type LocationFault } from "./tracker";

/** One position, for filling in a form. It is not sent anywhere. */
export async function currentPosition(): Promise<Point> {
  const { latitude, longitude } = await currentCoordinates(60_000);
  return { lat: latitude, lon: longitude };
}

export function currentCoordinates(maximumAge: number): Promise<GeolocationCoordinates> {
  return new Promise((resolve, reject) => {
    const fail = (fault: LocationFault) => reject(new Problem(t.sharing.faults[fault].help));
    const fault = browserFault();
    if (fault) return fail(fault);
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve(coords),
      (error) => fail(faultOf(error)),
      { enableHighAccuracy: true, maximumAge, timeout: 20_000 },
    );
  });
}
