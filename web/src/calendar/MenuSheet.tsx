import {
  CalendarSync,
  ChartColumn,
  Coffee,
  History,
  Mail,
  SlidersHorizontal,
  Tags,
  Ticket,
} from "lucide-preact";
import { facts, List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Badge, Empty, Notice } from "../ui/States";
import type { Open } from "./OpenedSheet";
import type { Occurrence } from "./types";
import { when } from "./wording";
import { w } from "./words";

export function MenuSheet({ open }: { open: Open }) {
  return (
    <Sheet lightDismiss title={w.menu.title} onClose={() => open(null)}>
      <List>
        <Row icon={SlidersHorizontal} title={w.menu.preferences} href="/calendar/preferences" />
        <Row icon={Coffee} title={w.menu.breaks} href="/calendar/breaks" />
        <Row icon={Tags} title={w.menu.tags} href="/calendar/tags" />
        <Row icon={CalendarSync} title={w.sources.title} href="/calendar/sources" />
      </List>
      <List>
        <Row icon={Mail} title={w.guests.invitations} onClick={() => open({ sheet: "invitations" })} />
        <Row icon={History} title={w.history.title} onClick={() => open({ sheet: "history" })} />
        <Row icon={Ticket} title={w.menu.tickets} href="/tickets" />
        <Row icon={ChartColumn} title={w.menu.habits} href="/habits" />
      </List>
    </Sheet>
  );
}

export function InvitationsSheet({
  invitations,
  open,
}: {
  invitations: Occurrence[] | undefined;
  open: Open;
}) {
  return (
    <Sheet lightDismiss title={w.guests.invitations} onClose={() => open(null)}>
      {!invitations ? (
        <Notice>{w.sync.notHere}</Notice>
      ) : invitations.length === 0 ? (
        <Empty icon={Mail} title={w.guests.noInvitations} />
      ) : (
        <List>
          {invitations.map((entry) => (
            <Row
              key={entry.id}
              title={entry.title}
              detail={facts(when(entry), entry.invitation?.organiser)}
              badge={entry.invitation && <Badge>{w.guests.replies[entry.invitation.reply]}</Badge>}
              onClick={() => open({ sheet: "entry", entry })}
            />
          ))}
        </List>
      )}
    </Sheet>
  );
}
