import { ChevronRight, LocateOff } from "lucide-preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";
import { overview } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { Notice } from "../ui/States";
import { BackgroundNotice } from "./BackgroundNotice";
import { RecordSwitch } from "./RecordSwitch";
import { drivingBus, sharedWith, tracker, travellingUntil } from "./sharing";

/** On every screen for as long as the browser is asked for its position. */
export function SharingIndicator() {
  const [open, setOpen] = useState(false);
  const status = tracker.status.value;
  const fault = status === "off" || status === "locating" || status === "tracking" ? null : status;
  const parties = sharedWith.value;
  const close = () => setOpen(false);
  const travelling = travellingUntil.value !== null;
  const linked = travelling && Date.parse(overview.value?.journey?.shared_until ?? "") > now.value;
  const journeyUse = linked ? t.journeys.sharingByLink : t.journeys.usingLocation;
  const activity =
    facts(
      drivingBus.value && t.drive.sharingShort,
      parties.length > 0 && t.sharing.withParties(parties.length),
      travelling && journeyUse,
    ) || t.sharing.recording;

  return (
    <>
      {status !== "off" && (
        <button
          type="button"
          class={fault ? "status-bar fault" : "status-bar sharing"}
          onClick={() => setOpen(true)}
        >
          {fault ? <LocateOff aria-hidden /> : <span class="live-dot" />}
          <span aria-live="polite">
            {fault ? t.sharing.faults[fault].short : status === "locating" ? t.sharing.locating : activity}
          </span>
          <ChevronRight aria-hidden />
        </button>
      )}
      {open && (
        <Sheet lightDismiss title={t.sharing.title} onClose={close}>
          {fault && <Notice tone="warning">{t.sharing.faults[fault].help}</Notice>}
          {fault && fault !== "insecure" && (
            <Button onClick={() => tracker.restart()}>{t.common.retry}</Button>
          )}
          {(parties.length > 0 || travelling || drivingBus.value) && (
            <List>
              {drivingBus.value && (
                <Row title={t.drive.yourShift} detail={t.drive.sharingShort} href="/drive" onClick={close} />
              )}
              {travelling && (
                <Row title={t.journeys.yours} detail={journeyUse} href="/journey" onClick={close} />
              )}
              {parties.map(({ id, name }) => (
                <Row
                  key={id}
                  title={name}
                  detail={t.sharing.partySeesYou}
                  href={`/parties/${id}`}
                  onClick={close}
                />
              ))}
            </List>
          )}
          <RecordSwitch />
          <BackgroundNotice onLeave={close} />
        </Sheet>
      )}
    </>
  );
}
