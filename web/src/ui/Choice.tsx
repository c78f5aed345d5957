import "./choice.css";
import { useId } from "preact/hooks";

interface SegmentedProps<Value extends string> {
  label: string;
  options: Record<Value, string>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** Radio buttons that look like one control, so arrow keys and screen readers just work. */
export function Segmented<Value extends string>({ label, options, value, onChange }: SegmentedProps<Value>) {
  const name = useId();
  return (
    <div class="segmented" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {options[option]}
        </label>
      ))}
    </div>
  );
}

interface SwitchProps {
  label: string;
  hint?: string;
  on: boolean;
  onChange(on: boolean): void;
}

export function Switch({ label, hint, on, onChange }: SwitchProps) {
  return (
    <label class="switch">
      <span class="row-text">
        <strong>{label}</strong>
        {hint && <span class="hint">{hint}</span>}
      </span>
      <input type="checkbox" role="switch" checked={on} aria-checked={on} onChange={() => onChange(!on)} />
    </label>
  );
}

interface SwitchSetProps<Value extends string> {
  label: string;
  options: Record<Value, { name: string; about: string }>;
  chosen: readonly NoInfer<Value>[];
  onChange(chosen: Value[]): void;
}

/** Any number of a few options, each with its explanation. */
export function SwitchSet<Value extends string>({ label, options, chosen, onChange }: SwitchSetProps<Value>) {
  const values = Object.keys(options) as Value[];
  return (
    <fieldset class="switch-set">
      <legend>{label}</legend>
      <div class="card stack">
        {values.map((value) => (
          <Switch
            key={value}
            label={options[value].name}
            hint={options[value].about}
            on={chosen.includes(value)}
            onChange={(on) =>
              onChange(values.filter((other) => (other === value ? on : chosen.includes(other))))
            }
          />
        ))}
      </div>
    </fieldset>
  );
}
