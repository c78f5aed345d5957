import type { Member } from "../api/types";
import { t } from "../i18n";
import { clock } from "../itinerary/times";
import { Badge } from "../ui/States";

export function Punctuality({ eta, late }: Pick<Member, "eta" | "late">) {
  if (!eta) return null;
  return <Badge tone={late ? "warning" : "good"}>{(late ? t.trips.late : t.trips.onTime)(clock(eta))}</Badge>;
}
