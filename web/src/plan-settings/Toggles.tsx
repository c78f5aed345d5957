import "./plan-settings.css";
import { Button } from "../ui/Button";

interface TogglesProps<Value> {
  label: string;
  hint?: string;
  /** On one line, in equal shares. */
  even?: boolean;
  options: [Value, string][];
  chosen: NoInfer<Value>[];
  onChange(chosen: Value[]): void;
}

/** Any number of several short options. */
export function Toggles<Value>({ label, hint, even, options, chosen, onChange }: TogglesProps<Value>) {
  const toggled = (value: Value) =>
    options.map(([other]) => other).filter((other) => chosen.includes(other) !== (other === value));
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class={even ? "toggles even" : "toggles"}>
        {options.map(([value, name]) => (
          <Button key={name} small pressed={chosen.includes(value)} onClick={() => onChange(toggled(value))}>
            {name}
          </Button>
        ))}
      </div>
      {hint && <p class="hint">{hint}</p>}
    </fieldset>
  );
}
