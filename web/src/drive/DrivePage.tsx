import "../bus/bus.css";
import "./drive.css";
import { CalendarOff, Check, Lock } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { AwaitingServer } from "../app/AwaitingServer";
import { moment } from "../bus/period";
import type { Driving, Schemas } from "../bus/types";
import { t } from "../i18n";
import { overview } from "../live/me";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { facts, List, Row } from "../ui/List";
import { Page, Section } from "../ui/Page";
import { Empty } from "../ui/States";
import { WhenLoaded } from "../ui/WhenLoaded";
import { acknowledgeMessage } from "./api";
import { driving, drivingProblem, isDriver, presentShift, refreshDriving, shareShiftHere } from "./driving";
import { Offers } from "./Offers";
import { DispatchOrder, PresentShift } from "./PresentShift";
import { OtherShifts } from "./Shifts";

const MAX_EARLIER_MESSAGES = 5;

export function DrivePage() {
  const onDuty = driving.value?.on_duty;
  useEffect(refreshDriving, []);
  useEffect(() => void (onDuty && shareShiftHere(onDuty)), [onDuty]);
  const loaded = {
    data: driving.value ?? undefined,
    problem: drivingProblem.value ?? undefined,
    retry: refreshDriving,
  };
  return (
    <Page title={t.drive.title}>
      {!overview.value ? (
        <AwaitingServer />
      ) : isDriver.value ? (
        <WhenLoaded loaded={loaded}>{(data) => <Duties driving={data} />}</WhenLoaded>
      ) : (
        <Empty icon={Lock} title={t.drive.onlyDrivers} text={t.drive.onlyDriversText} />
      )}
    </Page>
  );
}

const origin = ({ from, sent_at, to_all }: Schemas["ReceivedMessage"]) =>
  facts(from, moment(sent_at), to_all && t.drive.toAll);

function Duties({ driving }: { driving: Driving }) {
  const { messages, dispatch, events } = driving;
  const shift = presentShift(driving, now.value);
  const earlier = messages.filter(({ acknowledged }) => acknowledged).slice(0, MAX_EARLIER_MESSAGES);
  return (
    <>
      {dispatch && <DispatchOrder dispatch={dispatch} />}
      {messages
        .filter(({ acknowledged }) => !acknowledged)
        .map((message) => (
          <div key={message.id} class="drive-card attention" role="alert">
            <span>{origin(message)}</span>
            <p class="drive-large as-typed">{message.text}</p>
            <Button icon={Check} tone="primary" onClick={() => acknowledgeMessage(message.id)}>
              {t.drive.acknowledge}
            </Button>
          </div>
        ))}
      {shift ? (
        <PresentShift shift={shift} driving={driving} />
      ) : (
        <Empty icon={CalendarOff} title={t.drive.noShiftTitle} text={t.drive.noShiftText} />
      )}
      <OtherShifts shifts={driving.shifts.filter((other) => other !== shift)} problems={driving.problems} />
      {events.length > 0 && <Offers events={events} />}
      {earlier.length > 0 && (
        <Section title={t.drive.earlierMessages}>
          <List>
            {earlier.map((message) => (
              <Row key={message.id} title={message.text} detail={origin(message)} />
            ))}
          </List>
        </Section>
      )}
    </>
  );
}
