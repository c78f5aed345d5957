import { Toggles } from "../plan-settings/Toggles";
import { WEEKDAY_INDEXES } from "./dates";
import { weekdayName } from "./wording";

interface WeekdayPickerProps {
  label: string;
  /** Monday is 0. */
  chosen: number[];
  onChange(chosen: number[]): void;
}

/** The last one cannot be taken away. */
export function WeekdayPicker({ onChange, ...toggles }: WeekdayPickerProps) {
  return (
    <Toggles
      {...toggles}
      even
      options={WEEKDAY_INDEXES.map((day) => [day, weekdayName(day)])}
      onChange={(days) => days.length > 0 && onChange(days)}
    />
  );
}
