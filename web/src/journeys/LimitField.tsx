import { t } from "../i18n";
import { Field, type FormValues } from "../ui/Form";

type Limit = keyof typeof t.journeys.limits;

/** A greatest amount, or no limit when left empty. */
export function LimitField({ name, initial }: { name: Limit; initial?: number | null }) {
  return (
    <Field
      label={t.journeys.limits[name]}
      name={name}
      type="number"
      min={0}
      step={name === "max_fare" ? "any" : 1}
      placeholder={t.journeys.noLimit}
      defaultValue={String(initial ?? "")}
    />
  );
}

export function limitIn(value: FormValues, name: Limit): number | undefined {
  return value(name) === "" ? undefined : Number(value(name));
}
