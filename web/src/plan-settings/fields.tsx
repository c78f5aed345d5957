import type { Money } from "../api/types";
import { Field, type FormValues, VERBATIM } from "../ui/Form";
import { w } from "./words";

export function MoneyFields({
  label,
  initial,
  required,
}: {
  label: string;
  initial?: Partial<Money> | null;
  required?: boolean;
}) {
  return (
    <div class="pair">
      <Field
        required={required}
        type="number"
        name="amount"
        min={0}
        step="any"
        label={label}
        defaultValue={initial?.amount ?? ""}
      />
      <Field
        {...VERBATIM}
        required={required}
        name="currency"
        pattern="[A-Za-z]{3}"
        maxLength={3}
        placeholder="EUR"
        label={w.currency}
        defaultValue={initial?.currency ?? ""}
      />
    </div>
  );
}

export function moneyFrom(value: FormValues): Money {
  return { amount: Number(value("amount")), currency: value("currency").toUpperCase() || null };
}

/** Of a field that lists names with commas. */
export function namesFrom(text: string): string[] {
  return text
    .split(/[,，、]/)
    .map((name) => name.trim())
    .filter(Boolean);
}
