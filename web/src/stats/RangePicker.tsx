import { useState } from "preact/hooks";
import { t } from "../i18n";
import type { LocalDate } from "../time/zoned";
import { Segmented } from "../ui/Choice";
import { Field } from "../ui/Form";
import { type DayRange, lastDays } from "./range";

const PRESET_DAYS = { today: 1, week: 7, month: 30 };
const DATE_INPUT = { type: "date", min: "1980-01-01", max: "2999-12-31" } as const;

/** A preset moves on at midnight; chosen dates stay. */
export type Selection = keyof typeof PRESET_DAYS | DayRange;

export function rangeOf(selection: Selection, today: LocalDate): DayRange {
  if (typeof selection === "string") return lastDays(PRESET_DAYS[selection], today);
  const { first, last } = selection;
  return first <= last ? selection : { first: last, last: first };
}

interface RangePickerProps {
  selection: Selection;
  range: DayRange;
  onChange(selection: Selection): void;
}

export function RangePicker({ selection, range, onChange }: RangePickerProps) {
  // A year is typed digit by digit, and "0002" must stay in the field without being asked for.
  const [typing, setTyping] = useState<{ end: keyof DayRange; text: string } | null>(null);
  const custom = typeof selection === "object";
  const dateField = (dates: DayRange, end: keyof DayRange) => (
    <Field
      {...DATE_INPUT}
      label={t.stats[end]}
      name={end}
      value={typing?.end === end ? typing.text : dates[end]}
      onInput={({ currentTarget: { value, validity } }) => {
        const usable = value !== "" && validity.valid;
        setTyping(usable ? null : { end, text: value });
        if (usable) onChange({ ...dates, [end]: value });
      }}
      onBlur={() => setTyping(null)}
    />
  );

  return (
    <div class="range-picker">
      <Segmented
        label={t.stats.period}
        options={t.stats.ranges}
        value={custom ? "custom" : selection}
        onChange={(choice) => onChange(choice === "custom" ? range : choice)}
      />
      {custom && (
        <div class="pair">
          {dateField(selection, "first")}
          {dateField(selection, "last")}
        </div>
      )}
    </div>
  );
}
