import { useState } from "preact/hooks";
import { moment } from "../../bus/period";
import type { DriverProblem } from "../../bus/types";
import { useSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { timeZone } from "../../live/me";
import { useMeRevision } from "../../live/use-live";
import { periodOf } from "../../stats/range";
import { now } from "../../time/clock";
import { addDays, toLocal } from "../../time/zoned";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/States";
import { useReloaded } from "../../ui/use-refreshed";
import { WhenLoaded } from "../../ui/WhenLoaded";
import { useDepot } from "../use-depot";
import { dismissProblem, loadStaff } from "./api";
import { Events } from "./Events";
import { Messages } from "./Messages";
import { problemTitle } from "./problem-title";
import { type Crew, HandoverSheet } from "./ShiftSheets";
import { Week } from "./Week";

const words = t.dispatch.staff;

export function DriversTab() {
  const [weeksOn, setWeeksOn] = useState(0);
  const first = addDays(toLocal(now.value, timeZone.value).date, 7 * weeksOn);
  const week = { first, last: addDays(first, 6) };
  const load = async () => ({ ...(await loadStaff(periodOf(week, timeZone.value))), week });
  const staff = useReloaded("staff", load, `${first} ${useMeRevision("staff")}`);
  const fleet = useDepot().data?.vehicles ?? [];
  return (
    <WhenLoaded loaded={staff}>
      {({ drivers, problems, shifts, messages, events, week }) => {
        const shared = { crew: { drivers, fleet }, onChange: staff.refresh };
        return (
          <>
            {drivers.length === 0 && <Notice>{words.noDrivers}</Notice>}
            {problems.map((problem) => (
              <ProblemAlert key={problem.shift_id} problem={problem} {...shared} />
            ))}
            <div class="desk-columns">
              <Week week={week} shifts={shifts} onMove={(weeks) => setWeeksOn(weeksOn + weeks)} {...shared} />
              <div class="stack">
                <Messages messages={messages} {...shared} />
                <Events events={events} {...shared} />
              </div>
            </div>
          </>
        );
      }}
    </WhenLoaded>
  );
}

function ProblemAlert({ problem, crew, onChange }: { problem: DriverProblem; crew: Crew; onChange(): void }) {
  const { sheet, open, close } = useSheet(onChange);
  const { shift_id, at } = problem;
  return (
    <>
      <Notice tone="danger">
        <div class="notice-with-action">
          <span>
            <strong>{problemTitle(problem)}</strong> · {moment(at)}
          </span>
          <div class="button-row">
            <Button
              small
              tone="danger"
              onClick={() => open(<HandoverSheet shiftId={shift_id} crew={crew} onClose={close} />)}
            >
              {words.handOver}
            </Button>
            <Button small onClick={() => dismissProblem(shift_id).then(onChange)}>
              {words.dismiss}
            </Button>
          </div>
        </div>
      </Notice>
      {sheet}
    </>
  );
}
