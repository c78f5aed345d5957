import { Flag } from "lucide-preact";
import type { PartySummary } from "../api/types";
import { t } from "../i18n";
import { formatClock, formatCountdown, formatDay } from "../i18n/format";
import { overview, timeZone } from "../live/me";
import { now } from "../time/clock";
import { Badge } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { partyCommands } from "./api";

const TRIP_REFRESH_MS = 15_000;

export function PartyCard({ party }: { party: PartySummary }) {
  const revision = `${Math.floor(now.value / TRIP_REFRESH_MS)} ${party.arrive_by} ${overview.value?.location?.at}`;
  const trip = useLoaded(party.id, partyCommands(party.id).ownTrip, revision).data;
  return (
    <a class="card party-card" href={`/parties/${party.id}`}>
      <div class="party-card-text">
        <h3>{party.name}</h3>
        {party.destination_name && (
          <p class="with-icon muted">
            <Flag aria-hidden />
            {party.destination_name}
          </p>
        )}
        {trip?.leave_by && !trip.has_left && (
          <p>
            <strong>{t.travel.leaveBy(formatClock(trip.leave_by, timeZone.value))}</strong>{" "}
            <span class="hint">{formatCountdown(trip.leave_by, now.value)}</span>
          </p>
        )}
        <p class="badges">
          <Badge>{t.parties.people(party.member_count)}</Badge>
          {party.paused ? (
            <Badge tone="warning">{t.party.paused}</Badge>
          ) : (
            <Badge tone="good">{t.party.sharing}</Badge>
          )}
        </p>
      </div>
      <time class="party-time" dateTime={party.arrive_by}>
        <span>{formatDay(party.arrive_by, timeZone.value, now.value)}</span>
        <strong>{formatClock(party.arrive_by, timeZone.value)}</strong>
        <span>{formatCountdown(party.arrive_by, now.value)}</span>
      </time>
    </a>
  );
}
