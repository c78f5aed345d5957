import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { t } from "../i18n";
import { formatNumber } from "../i18n/format";

interface SelectProps<Value extends string> {
  label: string;
  name: string;
  options: Record<Value, string>;
  initial: NoInfer<Value>;
  onChange?(value: NoInfer<Value>): void;
}

export function Select<Value extends string>({
  label,
  name,
  options,
  initial,
  onChange,
}: SelectProps<Value>) {
  const id = useId();
  const [chosen, setChosen] = useState(initial);

  function choose(value: Value) {
    setChosen(value);
    onChange?.(value);
  }

  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        name={name}
        value={chosen}
        onChange={(event) => choose(event.currentTarget.value as Value)}
      >
        {Object.entries<string>(options).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface TextAreaProps {
  label: string;
  name: string;
  maxChars: number;
  rows: number;
  initial?: string | null;
  required?: boolean;
  autocomplete?: string;
}

export function TextArea({ label, maxChars, initial, ...textarea }: TextAreaProps) {
  const id = useId();
  const [text, setText] = useState(initial ?? "");
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        {...textarea}
        id={id}
        value={text}
        maxLength={maxChars}
        aria-describedby={`${id}-count`}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <p class="hint char-count" id={`${id}-count`}>
        {t.common.charsUsed(formatNumber(text.length), formatNumber(maxChars))}
      </p>
    </div>
  );
}

/** A box that must be ticked before its form can be sent. */
export function Agreement({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <label class="agreement">
      <input type="checkbox" name={name} required />
      <span>{children}</span>
    </label>
  );
}
