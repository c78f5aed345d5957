import { Crown, EllipsisVertical, UserX } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Member, Party } from "../api/types";
import { t } from "../i18n";
import { formatAge, formatClock, formatDistance } from "../i18n/format";
import { timeZone } from "../live/me";
import { distanceM } from "../map/geo";
import { now } from "../time/clock";
import { Avatar, personColour } from "../ui/Avatar";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { Badge } from "../ui/States";
import { partyCommands } from "./api";
import { Punctuality } from "./Punctuality";
import { type CameraControl, followToggle } from "./party-map";
import { isMe } from "./use-party";

/** From here on a marker would mislead without its margin of error. */
const VAGUE_M = 100;

export function MemberList({ party, ...control }: { party: Party } & CameraControl) {
  const [managedId, setManagedId] = useState<string | null>(null);
  const managed = party.members.find((member) => member.user_id === managedId);
  const active = party.status === "active";
  const leading = active && isMe(party.leader_id);
  const arrived = party.members.filter((member) => member.arrived_at).length;

  return (
    <Section
      title={t.members.title}
      action={<span class="hint">{t.members.arrivedCount(arrived, party.members.length)}</span>}
    >
      <List>
        {party.members.map((member, index) => (
          <Row
            key={member.user_id}
            lead={
              <Avatar
                name={member.username}
                colour={personColour(index)}
                online={active && member.connected}
              />
            }
            title={<Name member={member} leads={member.user_id === party.leader_id} />}
            detail={
              <span class="member-detail">
                <MemberBadge member={member} active={active} />
                {active && describe(member, party)}
              </span>
            }
            {...(member.location && followToggle(member.user_id, control))}
            action={
              leading &&
              !isMe(member.user_id) && (
                <Button
                  icon={EllipsisVertical}
                  tone="quiet"
                  label={t.common.optionsFor(member.username)}
                  onClick={() => setManagedId(member.user_id)}
                />
              )
            }
          />
        ))}
      </List>
      {managed && <MemberOptions party={party} member={managed} onClose={() => setManagedId(null)} />}
    </Section>
  );
}

function Name({ member, leads }: { member: Member; leads: boolean }) {
  return (
    <>
      {isMe(member.user_id) ? t.members.you(member.username) : member.username}
      {leads && <Crown class="leader-mark" role="img" aria-label={t.members.leader} />}
    </>
  );
}

function MemberBadge({ member, active }: { member: Member; active: boolean }) {
  if (member.arrived_at) {
    return <Badge tone="good">{t.members.arrived(formatClock(member.arrived_at, timeZone.value))}</Badge>;
  }
  if (!active) return null;
  return member.paused ? <Badge tone="warning">{t.party.paused}</Badge> : <Punctuality {...member} />;
}

function describe(
  { location, paused, connected, arrived_at, leave_by, has_left }: Member,
  party: Party,
): string {
  const offline = !connected && t.members.notConnected;
  if (!location) return facts(paused ? t.members.notSharing : t.members.noPosition, offline);
  const toGo = !arrived_at && t.members.toGo(formatDistance(distanceM(location, party.destination)));
  const accuracy = location.accuracy_m ?? 0;
  const vague = accuracy >= VAGUE_M && t.members.within(formatDistance(accuracy));
  const leaves = leave_by && !has_left && t.trips.leavesBy(formatClock(leave_by, timeZone.value));
  return facts(toGo, leaves, vague, formatAge(location.at, now.value), offline);
}

function MemberOptions({ party, member, onClose }: { party: Party; member: Member; onClose(): void }) {
  const [choice, setChoice] = useState<"handOver" | "removeMember" | null>(null);

  if (choice) {
    return (
      <ConfirmSheet
        question={t.members[choice](member.username)}
        tone={choice === "handOver" ? "primary" : "danger"}
        onConfirm={() => partyCommands(party.id)[choice](member.user_id)}
        onClose={onClose}
      />
    );
  }
  return (
    <Sheet lightDismiss title={member.username} onClose={onClose}>
      <List>
        <Row
          icon={Crown}
          title={t.members.handOver(member.username).confirm}
          onClick={() => setChoice("handOver")}
        />
        <Row
          icon={UserX}
          danger
          title={t.members.removeMember(member.username).confirm}
          onClick={() => setChoice("removeMember")}
        />
      </List>
    </Sheet>
  );
}
