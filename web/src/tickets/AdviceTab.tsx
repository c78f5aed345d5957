import { TicketCheck } from "lucide-preact";
import { useState } from "preact/hooks";
import { isDate } from "../calendar/dates";
import { today } from "../calendar/offline/agenda";
import { moment } from "../calendar/wording";
import { formatMoney } from "../i18n/format";
import { addDays } from "../time/zoned";
import { Segmented } from "../ui/Choice";
import { Field } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { facts } from "../ui/List";
import { Empty } from "../ui/States";
import { useLoaded } from "../ui/use-loaded";
import { WhenLoaded } from "../ui/WhenLoaded";
import { type Advice, loadAdvice } from "./api";
import { Buying } from "./Buying";
import type { TabProps } from "./terms";
import { w } from "./words";

const MAX_RIDES_A_DAY = 12;
const RIDE_COUNTS = Object.fromEntries(
  Array.from({ length: MAX_RIDES_A_DAY }, (_, index) => [index + 1, `${index + 1}`]),
);

export function AdviceTab({ catalogue, revision, onChange }: TabProps) {
  const operators = catalogue.operators.filter(({ agencies }) => agencies.length > 0);
  const [purpose, setPurpose] = useState<keyof typeof w.advice.purposes>("planned");
  const [dates, setDates] = useState({ from: today.value, to: addDays(today.value, 6) });
  const [stay, setStay] = useState({ operator_id: operators[0]?.id ?? "", rides_a_day: 2 });
  const query = purpose === "stay" ? { ...dates, ...stay } : dates;
  const advice = useLoaded(JSON.stringify(query), () => loadAdvice(query), revision);

  return (
    <>
      <div class="card stack">
        {operators.length > 0 && (
          <Segmented
            label={w.advice.title}
            options={w.advice.purposes}
            value={purpose}
            onChange={setPurpose}
          />
        )}
        <div class="pair">
          {(["from", "to"] as const).map((edge) => (
            <Field
              key={edge}
              type="date"
              name={edge}
              label={edge === "from" ? w.firstDay : w.lastDay}
              defaultValue={dates[edge]}
              onInput={({ currentTarget: { value } }) =>
                isDate(value) && setDates({ ...dates, [edge]: value })
              }
            />
          ))}
          {purpose === "stay" && (
            <>
              <Select<string>
                name="operator"
                label={w.advice.operator}
                options={Object.fromEntries(operators.map(({ id, name }) => [id, name]))}
                initial={stay.operator_id}
                onChange={(operator_id) => setStay({ ...stay, operator_id })}
              />
              <Select<string>
                name="rides"
                label={w.advice.ridesADay}
                options={RIDE_COUNTS}
                initial={String(stay.rides_a_day)}
                onChange={(rides) => setStay({ ...stay, rides_a_day: Number(rides) })}
              />
            </>
          )}
        </div>
      </div>
      <WhenLoaded loaded={advice}>{(loaded) => <Purchases advice={loaded} onBought={onChange} />}</WhenLoaded>
    </>
  );
}

function Purchases({ advice, onBought }: { advice: Advice; onBought(): void }) {
  const { buy, totals, exact } = advice;
  const otherRides = facts(
    advice.rides_on_held_tickets > 0 && w.advice.held(w.rides(advice.rides_on_held_tickets)),
    advice.rides_at_own_fare > 0 && w.advice.ownFare(w.rides(advice.rides_at_own_fare)),
    advice.rides_of_unknown_fare > 0 && w.advice.unknown(w.rides(advice.rides_of_unknown_fare)),
  );
  if (buy.length === 0)
    return <Empty icon={TicketCheck} title={w.advice.nothing} text={otherRides || w.advice.noRides} />;
  return (
    <>
      <div>
        {totals.map(({ cost, saving }) => (
          <h2 key={cost.currency}>
            {facts(
              w.advice.total(formatMoney(cost)),
              saving !== null && saving.amount > 0 && w.advice.saving(formatMoney(saving)),
            )}
          </h2>
        ))}
        <p class="muted">{facts(exact ? w.advice.exact : w.advice.nearly, otherRides)}</p>
      </div>
      <ul class="list">
        {buy.map(({ ticket_type_id, name, price, checkout_url, needed_at, rides }, index) => (
          <li key={index} class="row on-sale">
            <span class="row-text">
              <strong>{facts(name, formatMoney(price))}</strong>
              <span class="hint">{facts(w.rides(rides), w.advice.needed(moment(needed_at)))}</span>
            </span>
            <Buying ticketTypeId={ticket_type_id} checkout={checkout_url} onBought={onBought} />
          </li>
        ))}
      </ul>
      <p class="hint">{w.noCards}</p>
    </>
  );
}
