import { useRef } from "preact/hooks";
import { formatDuration } from "../../i18n/format";
import { timeZone } from "../../live/me";
import { browserTimeZone, type LocalTime } from "../../time/zoned";
import { Switch } from "../../ui/Choice";
import { DateTimeField } from "../../ui/DateTimeField";
import { Field } from "../../ui/Form";
import { facts } from "../../ui/List";
import { isDate } from "../dates";
import { w } from "../words";
import { endAfter, lengthMin, type Times } from "./times";

export function TimeFields({ times, onChange }: { times: Times; onChange(times: Times): void }) {
  const length = lengthMin(times);
  const lastLength = useRef(0);
  if (length !== null && length >= 0) lastLength.current = length;

  const set = {
    start: (start: LocalTime) =>
      onChange({
        ...times,
        start,
        end: isDate(start.date) ? endAfter(start, lastLength.current) : times.end,
      }),
    end: (end: LocalTime) => onChange({ ...times, end }),
  };
  const lengthHint = length !== null && (length < 0 ? w.editor.endsBeforeStart : formatDuration(length * 60));

  return (
    <>
      {times.allDay ? (
        <div class="pair">
          {(["start", "end"] as const).map((edge) => (
            <Field
              key={edge}
              required
              type="date"
              name={edge}
              label={w.fields[edge]}
              value={times[edge].date}
              onInput={(event) => set[edge]({ ...times[edge], date: event.currentTarget.value })}
            />
          ))}
        </div>
      ) : (
        <div class="time-fields">
          <DateTimeField label={w.fields.start} hint="" value={times.start} onChange={set.start} />
          <DateTimeField
            label={w.fields.end}
            hint={facts(lengthHint, timeZone.value !== browserTimeZone() && timeZone.value)}
            value={times.end}
            onChange={set.end}
          />
        </div>
      )}
      <Switch
        label={w.fields.all_day}
        on={times.allDay}
        onChange={(allDay) => onChange({ ...times, allDay })}
      />
    </>
  );
}
