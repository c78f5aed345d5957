import { Check, UserPlus, UsersRound, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { Avatar, personColour } from "../ui/Avatar";
import { Button } from "../ui/Button";
import { Field, Form, type FormValues, VERBATIM } from "../ui/Form";
import { List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Badge } from "../ui/States";
import { answerInvitation, gatherFor, inviteGuests, uninviteGuest } from "./api";
import { outdate } from "./offline/agenda";
import type { Entry } from "./types";
import { useConfirming } from "./use-saving";
import { w } from "./words";

const REPLY_TONES = { awaited: undefined, accepted: "good", declined: "warning" } as const;

export function Guests({ opened: entry, onChange }: { opened: Entry; onChange(entry: Entry): void }) {
  const [inviting, setInviting] = useState(false);

  async function invite(value: FormValues) {
    onChange(
      await inviteGuests(
        entry.id,
        value("emails")
          .split(/[\s,;，]+/)
          .filter(Boolean),
      ),
    );
    outdate();
    setInviting(false);
  }

  async function uninvite(guestId: string) {
    await uninviteGuest(entry.id, guestId);
    onChange({ ...entry, guests: entry.guests.filter(({ id }) => id !== guestId) });
    outdate();
  }

  return (
    <>
      <List>
        {entry.guests.map(({ id, name, has_account, reply }, index) => (
          <Row
            key={id}
            lead={<Avatar name={name} colour={personColour(index)} />}
            title={name}
            detail={has_account ? w.guests.replies[reply] : w.guests.noAccount}
            action={
              <Button icon={X} tone="quiet" label={w.guests.remove(name)} onClick={() => uninvite(id)} />
            }
          />
        ))}
        <Row icon={UserPlus} title={w.guests.invite} onClick={() => setInviting(true)} />
      </List>
      {inviting && (
        <Sheet title={w.guests.invite} onClose={() => setInviting(false)}>
          <Form submit={w.guests.send} onSubmit={invite}>
            <Field
              {...VERBATIM}
              required
              name="emails"
              inputMode="email"
              label={w.guests.emails}
              hint={w.guests.emailsHint}
            />
          </Form>
        </Sheet>
      )}
    </>
  );
}

interface InvitationProps {
  id: string;
  invitation: NonNullable<Entry["invitation"]>;
  onAnswered(): void;
}

export function Invitation({ id, invitation: { organiser, reply }, onAnswered }: InvitationProps) {
  const { attempt, sheet } = useConfirming(onAnswered);
  const answer = (accept: boolean) => attempt((confirm) => answerInvitation(id, accept, confirm));
  return (
    <div class="card stack">
      <p class="inline">
        <span class="row-text">{w.guests.invitedBy(organiser)}</span>
        <Badge tone={REPLY_TONES[reply]}>{w.guests.replies[reply]}</Badge>
      </p>
      <div class="button-row">
        {reply !== "declined" && (
          <Button icon={X} onClick={() => answer(false)}>
            {w.guests.decline}
          </Button>
        )}
        {reply !== "accepted" && (
          <Button icon={Check} tone="primary" onClick={() => answer(true)}>
            {w.guests.accept}
          </Button>
        )}
      </div>
      {sheet}
    </div>
  );
}

export function PartyButton({ entry: { id, party_id, guests } }: { entry: Entry }) {
  const { route } = useLocation();
  if (!party_id && guests.length === 0) return null;
  return (
    <div class="party-offer">
      <Button icon={UsersRound} onClick={async () => route(`/parties/${(await gatherFor(id)).id}`)}>
        {party_id ? w.guests.openParty : w.guests.makeParty}
      </Button>
      <p class="hint centred">{w.guests.partyHint}</p>
    </div>
  );
}
