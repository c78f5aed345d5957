import { Clock, Copy, History, type LucideIcon, MapPin, Pencil, Repeat, Rss, Trash2 } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { goLink } from "../journeys/search-link";
import { Button } from "../ui/Button";
import { facts, List } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { TripRow } from "./DayList";
import { entryIcon } from "./day";
import { draftOf, repeats } from "./draft";
import { placeOf } from "./editor/VenueField";
import { Guests, Invitation, PartyButton } from "./Guests";
import type { Open } from "./OpenedSheet";
import { known } from "./offline/agenda";
import { changing } from "./offline/edit";
import { entries } from "./offline/outbox";
import type { CalendarOverview, Entry } from "./types";
import { useSaving } from "./use-saving";
import { WarningList } from "./Warnings";
import { describeRule, when } from "./wording";
import { w } from "./words";

interface EntrySheetProps {
  /** It may be one that no loaded day has, such as a search result. */
  opened: Entry;
  calendar: CalendarOverview | undefined;
  open: Open;
}

export function EntrySheet({ opened, calendar, open }: EntrySheetProps) {
  const close = () => open(null);
  const saving = useSaving(close);
  const entry =
    entries.value.find(({ id, version }) => id === opened.id && version >= opened.version) ?? opened;
  const { id, location, invitation, travel } = entry;

  const plans = Object.values(known.value.plans);
  const trip = plans.flatMap(({ trips }) => trips).find((trip) => trip.id === id);
  const warnings = plans
    .flatMap((plan) => plan.warnings)
    .filter((it) => it.appointments.some((named) => named.id === id));
  const place = placeOf(location);
  const question = calendar?.place_questions.find(({ name }) => name === location?.name);
  const source = calendar?.subscriptions.find(({ id }) => id === entry.subscription_id);
  const isMine = !invitation || invitation.reply === "accepted";

  function remove() {
    const edit = changing(entry, null, "series");
    return repeats(entry) ? open({ sheet: "scope", edit }) : saving.save(edit);
  }

  return (
    <>
      <Sheet lightDismiss title={entry.title} onClose={close}>
        {entry.pending && <Notice>{w.sync.pendingText}</Notice>}
        <ul class="entry-facts">
          <Fact icon={Clock}>{when(entry)}</Fact>
          {entry.rule && <Fact icon={Repeat}>{describeRule(entry)}</Fact>}
          {location && (
            <Fact icon={MapPin}>
              {place ? <a href={goLink({ to: place })}>{place.name}</a> : location.name}
            </Fact>
          )}
          <Fact icon={entryIcon(entry)}>
            {facts(
              travel && facts(w.longHaul[travel.by], w.trip.to(travel.to.name ?? "")),
              entry.lodging && w.editor.lodgingHint,
              w.purposes[entry.purpose],
              entry.tag,
              entry.passengers > 0 && w.passengerCount(entry.passengers),
              entry.baggage && w.fields.baggage,
              entry.ends_day && w.fields.ends_day,
            )}
          </Fact>
          {source && <Fact icon={Rss}>{source.name}</Fact>}
        </ul>
        {entry.notes && <p class="entry-notes">{entry.notes}</p>}
        {question && (
          <Button icon={MapPin} onClick={() => open({ sheet: "place", question })}>
            {w.places.whereIs(question.name)}
          </Button>
        )}
        {warnings.length > 0 && <WarningList saved warnings={warnings} />}
        {trip && (
          <List>
            <TripRow trip={trip} onClick={() => open({ sheet: "trip", date: trip.date, id })} />
          </List>
        )}
        {invitation && <Invitation id={id} invitation={invitation} onAnswered={close} />}
        {!invitation && !entry.pending && (
          <Guests opened={entry} onChange={(entry) => open({ sheet: "entry", entry })} />
        )}
        {isMine && place && <PartyButton entry={entry} />}
        {isMine && (
          <div class="entry-actions">
            <Button
              icon={Pencil}
              tone="primary"
              onClick={() => open({ sheet: "editor", draft: draftOf(entry), was: entry })}
            >
              {w.edit}
            </Button>
            <Button
              icon={Copy}
              label={w.duplicate}
              onClick={() => open({ sheet: "editor", draft: draftOf(entry) })}
            />
            <Button
              icon={History}
              label={w.history.title}
              onClick={() => open({ sheet: "history", appointmentId: entry.appointment_id })}
            />
            {!invitation && <Button icon={Trash2} label={w.delete} onClick={remove} />}
          </div>
        )}
      </Sheet>
      {saving.sheet}
    </>
  );
}

function Fact({ icon: Icon, children }: { icon: LucideIcon; children: ComponentChildren }) {
  return (
    <li>
      <Icon aria-hidden />
      <span>{children}</span>
    </li>
  );
}
