import { t } from "../i18n";
import type { LocalTime } from "../time/zoned";

interface DateTimeProps {
  label: string;
  hint: string;
  value: LocalTime;
  onChange(value: LocalTime): void;
}

/** The browser's own time input would show AM and PM in some languages. */
export function DateTimeField({ label, hint, value, onChange }: DateTimeProps) {
  const picker = (part: "hour" | "minute", count: number) => (
    <select
      aria-label={t.time[part]}
      value={value[part]}
      onChange={(event) => onChange({ ...value, [part]: Number(event.currentTarget.value) })}
    >
      {[...Array(count).keys()].map((number) => (
        <option key={number} value={number}>
          {String(number).padStart(2, "0")}
        </option>
      ))}
    </select>
  );

  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="date-time">
        <input
          type="date"
          required
          max="2999-12-31"
          aria-label={t.time.date}
          value={value.date}
          onInput={(event) => onChange({ ...value, date: event.currentTarget.value })}
        />
        {picker("hour", 24)}
        <span aria-hidden="true">:</span>
        {picker("minute", 60)}
      </div>
      <p class="hint">{hint}</p>
    </fieldset>
  );
}
