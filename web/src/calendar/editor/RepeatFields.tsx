import { addDays, type LocalDate } from "../../time/zoned";
import { Field } from "../../ui/Form";
import { Select } from "../../ui/Inputs";
import { weekdayOf } from "../dates";
import type { Repeat } from "../rule";
import { WeekdayPicker } from "../WeekdayPicker";
import { monthlyName } from "../wording";
import { w } from "../words";

/** "custom" leaves a rule that the form cannot show as it is. */
export type Repeating = Repeat | "never" | "custom";

const USUAL_COUNT = 10;
const USUAL_DAYS = 90;

interface RepeatFieldsProps {
  value: Repeating;
  start: LocalDate;
  hasCustom: boolean;
  onChange(value: Repeating): void;
}

export function RepeatFields({ value, start, hasCustom, onChange }: RepeatFieldsProps) {
  const repeat = typeof value === "object" ? value : null;
  const options = {
    never: w.repeat.never,
    ...w.repeat.frequencies,
    ...(hasCustom && { custom: w.repeat.custom }),
  };
  function choose(kind: string) {
    if (kind === "never" || kind === "custom") onChange(kind);
    else
      onChange({
        interval: 1,
        weekdays: [],
        monthly: "date",
        ...repeat,
        frequency: kind as Repeat["frequency"],
      });
  }
  return (
    <>
      <Select<string>
        name="rule"
        label={w.fields.rule}
        options={options}
        initial={typeof value === "object" ? value.frequency : value}
        onChange={choose}
      />
      {repeat && (
        <RepeatDetails repeat={repeat} start={start} set={(change) => onChange({ ...repeat, ...change })} />
      )}
    </>
  );
}

interface DetailsProps {
  repeat: Repeat;
  start: LocalDate;
  set(change: Partial<Repeat>): void;
}

function RepeatDetails({ repeat, start, set }: DetailsProps) {
  const { frequency, interval, weekdays, monthly, count, until } = repeat;
  const ending = count !== undefined ? "count" : until !== undefined ? "until" : "never";
  const isInLastWeek = addDays(start, 7).slice(0, 7) !== start.slice(0, 7);
  const monthlies = (["date", "nth", "last"] as const).filter(
    (kind) => kind !== "last" || isInLastWeek || monthly === kind,
  );
  const whole = { required: true, type: "number", min: 1, max: 999 } as const;
  return (
    <div class="card stack">
      {frequency === "WEEKLY" && (
        <WeekdayPicker
          label={w.repeat.on}
          chosen={weekdays.length > 0 ? weekdays : [weekdayOf(start)]}
          onChange={(weekdays) => set({ weekdays })}
        />
      )}
      {frequency === "MONTHLY" && (
        <Select<string>
          name="monthly"
          label={w.repeat.on}
          options={Object.fromEntries(monthlies.map((kind) => [kind, monthlyName(kind, start)]))}
          initial={monthly}
          onChange={(kind) => set({ monthly: kind as Repeat["monthly"] })}
        />
      )}
      <div class="pair">
        <Field
          {...whole}
          name="interval"
          label={w.repeat.interval(w.repeat.units[frequency])}
          value={interval || ""}
          onInput={(event) => set({ interval: Number(event.currentTarget.value) })}
        />
        <Select
          name="ending"
          label={w.repeat.ends}
          options={w.repeat.endings}
          initial={ending}
          onChange={(kind) =>
            set({
              count: kind === "count" ? USUAL_COUNT : undefined,
              until: kind === "until" ? addDays(start, USUAL_DAYS) : undefined,
            })
          }
        />
      </div>
      {ending === "count" && (
        <Field
          {...whole}
          name="count"
          label={w.repeat.count}
          value={count || ""}
          onInput={(event) => set({ count: Number(event.currentTarget.value) })}
        />
      )}
      {ending === "until" && (
        <Field
          required
          type="date"
          name="until"
          max="2199-12-31"
          min={start}
          label={w.repeat.lastDay}
          value={until}
          onInput={(event) => set({ until: event.currentTarget.value })}
        />
      )}
    </div>
  );
}
