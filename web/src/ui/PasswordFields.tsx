import { t } from "../i18n";
import { Field } from "./Form";

export function CurrentPassword({ label = t.common.password }: { label?: string }) {
  return <Field label={label} name="password" type="password" autocomplete="current-password" required />;
}

export function NewPassword({ label, name = "password" }: { label: string; name?: string }) {
  return (
    <Field
      label={label}
      hint={t.welcome.passwordRule}
      name={name}
      type="password"
      autocomplete="new-password"
      required
    />
  );
}
