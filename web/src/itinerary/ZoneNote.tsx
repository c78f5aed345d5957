import { config } from "../api/config";
import { t } from "../i18n";
import { formatClock } from "../i18n/format";
import { timeZone } from "../live/me";
import { Notice } from "../ui/States";
import { clock } from "./times";

/** Warns someone whose account keeps another time than the signs at the stops. */
export function ZoneNote({ at }: { at: string | undefined }) {
  const cityZone = config.value?.city?.timetables[0]?.time_zone;
  if (!at || !cityZone || formatClock(at, cityZone) === clock(at)) return null;
  return <Notice>{t.travel.otherZone(timeZone.value, clock(at), formatClock(at, cityZone))}</Notice>;
}
