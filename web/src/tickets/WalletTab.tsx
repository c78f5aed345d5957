import { Plus, Ticket as TicketIcon, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { moment } from "../calendar/wording";
import { t } from "../i18n";
import { timeZone } from "../live/me";
import { now } from "../time/clock";
import { toInstant, toLocal } from "../time/zoned";
import { Button } from "../ui/Button";
import { Switch } from "../ui/Choice";
import { DateTimeField } from "../ui/DateTimeField";
import { Field, Form, type FormValues, MAX_LABEL_CHARS, VERBATIM } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Badge, Empty } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { type Catalogue, countRide, loadTickets, removeTicket, saveTicket, type Ticket } from "./api";
import { Agencies, describeTerms, type TabProps, TermsFields, termsFrom } from "./terms";
import { w } from "./words";

function stateOf({ valid, awaits_first_use, rides_left, expires_at }: Ticket): keyof typeof w.wallet.states {
  if (rides_left === 0) return "used";
  if (expires_at && Date.parse(expires_at) <= now.value) return "expired";
  return awaits_first_use ? "unused" : valid ? "valid" : "later";
}

const isOver = (ticket: Ticket) => ["used", "expired"].includes(stateOf(ticket));

export function WalletTab({ catalogue, revision, onChange }: TabProps) {
  const tickets = useLoaded("tickets", loadTickets, revision);
  const [editing, setEditing] = useState<{ ticket?: Ticket } | null>(null);

  function row(ticket: Ticket) {
    const { id, terms, rides_left, expires_at, reference, awaits_first_use } = ticket;
    const state = stateOf(ticket);
    const canRide = awaits_first_use || (state === "valid" && rides_left !== null);
    const detail = facts(
      describeTerms(terms),
      terms.validity.kind === "rides" && rides_left !== null && w.wallet.left(rides_left),
      expires_at && terms.validity.kind !== "season" && w.wallet.until(moment(expires_at)),
      reference,
    );
    return (
      <Row
        key={id}
        icon={TicketIcon}
        title={
          <>
            {terms.name} <Badge tone={isOver(ticket) ? undefined : "good"}>{w.wallet.states[state]}</Badge>
          </>
        }
        detail={detail}
        onClick={() => setEditing({ ticket })}
        action={
          canRide && (
            <Button small onClick={() => countRide(id).then(onChange)}>
              {awaits_first_use ? w.wallet.start : w.wallet.ride}
            </Button>
          )
        }
      />
    );
  }

  return (
    <>
      <WhenLoaded loaded={tickets}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={TicketIcon} title={w.wallet.none} text={w.wallet.about} />
          ) : (
            <List>{all.toSorted((a, b) => Number(isOver(a)) - Number(isOver(b))).map(row)}</List>
          )
        }
      </WhenLoaded>
      <Button icon={Plus} tone="primary" onClick={() => setEditing({})}>
        {w.wallet.add}
      </Button>
      {editing && (
        <TicketSheet
          {...editing}
          catalogue={catalogue}
          onChange={onChange}
          onClose={() => setEditing(null)}
        />
      )}
    </>
  );
}

interface TicketSheetProps {
  ticket?: Ticket;
  catalogue: Catalogue;
  onChange(): void;
  onClose(): void;
}

function TicketSheet({ ticket, catalogue, onChange, onClose }: TicketSheetProps) {
  const local = (instant: number) => toLocal(instant, timeZone.value);
  const [kind, setKind] = useState(ticket?.terms.validity.kind ?? "single");
  const [agencies, setAgencies] = useState(
    ticket?.terms.agencies ?? (catalogue.agencies.length === 1 ? catalogue.agencies : []),
  );
  const [start, setStart] = useState(ticket?.starts_at ? local(Date.parse(ticket.starts_at)) : null);
  const countsRides = kind === "single" || kind === "rides";

  function done() {
    onChange();
    onClose();
  }

  function save(value: FormValues) {
    const holding = {
      starts_at: start && kind !== "season" ? toInstant(start, timeZone.value) : null,
      use_by: value("use_by") || null,
      rides_used: Number(value("rides_used")),
      reference: value("reference") || null,
    };
    return saveTicket({ ...holding, terms: { ...termsFrom(value), agencies } }, ticket?.id).then(done);
  }

  return (
    <Sheet title={ticket?.terms.name ?? w.wallet.add} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <TermsFields initial={ticket?.terms} catalogue={catalogue} onKind={setKind} />
        <Agencies catalogue={catalogue} chosen={agencies} onChange={setAgencies} />
        {countsRides && (
          <div class="pair">
            <Field
              type="number"
              name="rides_used"
              min={0}
              label={w.wallet.used}
              defaultValue={ticket?.rides_used ?? 0}
            />
            <Field type="date" name="use_by" label={w.wallet.useBy} defaultValue={ticket?.use_by ?? ""} />
          </div>
        )}
        {kind !== "season" && (
          <Switch
            label={w.wallet.hasStart}
            hint={w.wallet.hasStartHint}
            on={start !== null}
            onChange={(on) => setStart(on ? local(now.value) : null)}
          />
        )}
        {kind !== "season" && start && (
          <DateTimeField label={w.wallet.startsAt} hint="" value={start} onChange={setStart} />
        )}
        <Field
          {...VERBATIM}
          name="reference"
          maxLength={MAX_LABEL_CHARS}
          label={w.wallet.reference}
          hint={w.wallet.referenceHint}
          defaultValue={ticket?.reference ?? ""}
        />
        {ticket && (
          <Button icon={Trash2} onClick={() => removeTicket(ticket.id).then(done)}>
            {w.wallet.remove}
          </Button>
        )}
      </Form>
    </Sheet>
  );
}
