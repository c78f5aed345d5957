import { t } from "../i18n";

interface ClockFieldProps {
  label: string;
  /** As `12:30`. */
  value: string;
  onChange(value: string): void;
}

const PARTS = [
  { name: "hour", count: 24 },
  { name: "minute", count: 60 },
] as const;

export function minutesOf(clock: string): number {
  return Number(clock.slice(0, 2)) * 60 + Number(clock.slice(3, 5));
}

/** The browser's own time input would show AM and PM in some languages. */
export function ClockField({ label, value, onChange }: ClockFieldProps) {
  const parts = value.split(":").slice(0, 2);
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="inline">
        {PARTS.map(({ name, count }, index) => (
          <select
            key={name}
            aria-label={t.time[name]}
            value={parts[index]}
            onChange={(event) => onChange(parts.with(index, event.currentTarget.value).join(":"))}
          >
            {Array.from({ length: count }, (_, number) => String(number).padStart(2, "0")).map((digits) => (
              <option key={digits} value={digits}>
                {digits}
              </option>
            ))}
          </select>
        ))}
      </div>
    </fieldset>
  );
}
