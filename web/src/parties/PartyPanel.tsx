import { CircleCheck, Clock, Ellipsis, Flag, Pause, Play, Scale, UserPlus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { OwnTrip, Party } from "../api/types";
import { Slot } from "../app/areas";
import { t } from "../i18n";
import { formatCountdown, formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { BackgroundNotice } from "../location/BackgroundNotice";
import { formatPoint } from "../map/geo";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts } from "../ui/List";
import { Notice } from "../ui/States";
import { partyCommands } from "./api";
import { InviteSheet } from "./InviteSheet";
import { MapPinList } from "./MapPins";
import { MeetingPointSheet } from "./MeetingPointSheet";
import { MemberList } from "./MemberList";
import { OwnTripSection } from "./OwnTrip";
import { PartyOptions } from "./PartyOptions";
import type { CameraControl } from "./party-map";
import { ownMember } from "./use-party";

export function PartyPanel({ party, trip, ...control }: { party: Party; trip?: OwnTrip } & CameraControl) {
  const [sheet, setSheet] = useState<"invite" | "options" | "meeting" | null>(null);
  const close = () => setSheet(null);
  const commands = partyCommands(party.id);
  const me = ownMember(party);
  const active = party.status === "active";

  return (
    <>
      <header>
        <div>
          <h1>{party.name}</h1>
          <p class="with-icon muted">
            <Flag aria-hidden />
            {party.destination_name ?? formatPoint(party.destination)}
          </p>
          <p class="with-icon muted">
            <Clock aria-hidden />
            {facts(
              formatMoment(party.arrive_by, timeZone.value, now.value),
              active && formatCountdown(party.arrive_by, now.value),
            )}
          </p>
        </div>
        <Button icon={Ellipsis} label={t.party.options} onClick={() => setSheet("options")} />
      </header>
      {party.status !== "active" && (
        <div role="alert">
          <Notice tone="warning">{t.party.ended[party.status]}</Notice>
        </div>
      )}
      {active && me && (
        <div class="button-row">
          <Button icon={UserPlus} small tone="primary" onClick={() => setSheet("invite")}>
            {t.party.invite}
          </Button>
          <Button icon={me.paused ? Play : Pause} small onClick={() => commands.setPaused(!me.paused)}>
            {me.paused ? t.party.resume : t.party.pause}
          </Button>
          {!me.arrived_at && (
            <Button icon={CircleCheck} small onClick={commands.arrive}>
              {t.party.arrive}
            </Button>
          )}
        </div>
      )}
      {trip && <OwnTripSection party={party} trip={trip} />}
      <MemberList party={party} {...control} />
      {active && party.members.length > 1 && (
        <Button icon={Scale} small onClick={() => setSheet("meeting")}>
          {t.trips.meeting.suggest}
        </Button>
      )}
      <Slot name="party" props={{ party }} />
      <MapPinList party={party} {...control} />
      {active && <BackgroundNotice />}
      {sheet === "invite" && active && <InviteSheet party={party} onClose={close} />}
      {sheet === "meeting" && active && <MeetingPointSheet party={party} onClose={close} />}
      {sheet === "options" && <PartyOptions party={party} onClose={close} />}
    </>
  );
}
