import { Problem } from "../api/problem";
import type { Point } from "../api/types";
import { t } from "../i18n";
import { browserFault, faultOf, type LocationFault } from "./tracker";

/** One position, for filling in a form. It is not sent anywhere. */
export function currentPosition(): Promise<Point> {
  return new Promise((resolve, reject) => {
    const fail = (fault: LocationFault) => reject(new Problem(t.sharing.faults[fault].help));
    const fault = browserFault();
    if (fault) return fail(fault);
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve({ lat: coords.latitude, lon: coords.longitude }),
      (error) => fail(faultOf(error)),
      { enableHighAccuracy: true, maximumAge: 60_000, timeout: 20_000 },
    );
  });
}
