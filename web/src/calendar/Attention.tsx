import {
  CloudAlert,
  CloudOff,
  CloudUpload,
  House,
  Luggage,
  Mail,
  MapPin,
  TriangleAlert,
} from "lucide-preact";
import type { Problem } from "../api/problem";
import { overview } from "../live/me";
import { Button, LinkButton } from "../ui/Button";
import { useLoaded } from "../ui/use-loaded";
import { loadTripOffers } from "./api";
import type { Day } from "./day";
import type { Open } from "./OpenedSheet";
import { revision } from "./offline/agenda";
import { waitingEdits } from "./offline/outbox";
import type { CalendarOverview } from "./types";
import { w } from "./words";

const MOST_OF_A_KIND = 3;

interface AttentionProps {
  days: Day[];
  calendar: CalendarOverview | undefined;
  /** Why the days could not be fetched. */
  problem: Problem | undefined;
  open: Open;
}

/** Whatever waits for the person, most pressing first. */
export function Attention({ days, calendar, problem, open }: AttentionProps) {
  const offers = useLoaded("offers", loadTripOffers, revision.value).data ?? [];
  const invitations = calendar?.invitations.filter(({ invitation }) => invitation?.reply === "awaited") ?? [];
  const [invitation] = invitations;
  const warnings = days.flatMap((day) => day.warnings).length;
  const unsent = waitingEdits.value.filter(({ obstacle }) => !obstacle).length;
  const hasPlaces = days.some(({ entries }) => entries.some(({ location }) => location));

  return (
    <div class="calendar-attention">
      {waitingEdits.value.map((edit) => {
        const { obstacle } = edit;
        return (
          obstacle && (
            <Button
              key={edit.key}
              small
              icon={CloudAlert}
              tone="danger"
              onClick={() => open({ sheet: "held", edit, obstacle })}
            >
              {w.sync.needsYou(edit.draft?.title ?? edit.was.title)}
            </Button>
          )
        );
      })}
      {unsent > 0 && (
        <p class="badge with-icon" role="status">
          <CloudUpload aria-hidden />
          {w.sync.waiting(unsent)}
        </p>
      )}
      {problem && (
        <p class="badge with-icon">
          <CloudOff aria-hidden />
          {days.every(({ isKnown }) => isKnown) ? w.sync.asLastSeen : w.sync.notHere}
        </p>
      )}
      {invitation && (
        <Button
          small
          icon={Mail}
          tone="primary"
          onClick={() =>
            open(invitations.length > 1 ? { sheet: "invitations" } : { sheet: "entry", entry: invitation })
          }
        >
          {invitations.length > 1
            ? w.guests.invitationCount(invitations.length)
            : w.guests.invitationTo(invitation.title)}
        </Button>
      )}
      {warnings > 0 && (
        <button type="button" class="button small warned" onClick={() => open({ sheet: "warnings" })}>
          <TriangleAlert aria-hidden />
          {w.warnings.count(warnings)}
        </button>
      )}
      {calendar?.place_questions.slice(0, MOST_OF_A_KIND).map((question) => (
        <Button key={question.name} small icon={MapPin} onClick={() => open({ sheet: "place", question })}>
          {w.places.whereIs(question.name)}
        </Button>
      ))}
      {offers.slice(0, MOST_OF_A_KIND).map((offer) => (
        <Button key={offer.id} small icon={Luggage} onClick={() => open({ sheet: "away", offer })}>
          {w.away.plan(offer.destination.name ?? "")}
        </Button>
      ))}
      {hasPlaces && overview.value?.account.home === null && (
        <LinkButton small icon={House} href="/account">
          {w.setHome}
        </LinkButton>
      )}
    </div>
  );
}
