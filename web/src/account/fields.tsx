import { config } from "../api/config";
import type { Account } from "../api/types";
import { t } from "../i18n";
import { Field, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { TextArea } from "../ui/Inputs";
import { CurrentPassword } from "../ui/PasswordFields";
import type { Details } from "./api";

const MAX_ADDRESS_CHARS = 300;

interface ContactFieldProps {
  initial?: string | null;
  required?: boolean;
}

export function EmailField({ initial, required }: ContactFieldProps) {
  return (
    <Field
      label={t.contact.email}
      name="email"
      type="email"
      autocomplete="email"
      defaultValue={initial ?? undefined}
      required={required}
    />
  );
}

export function PhoneField({ initial, required }: ContactFieldProps) {
  return (
    <Field
      label={t.contact.phone}
      hint={config.value?.sms ? t.contact.phoneHint : t.contact.phoneHintWithoutSms}
      name="phone"
      type="tel"
      autocomplete="tel"
      defaultValue={initial ?? undefined}
      required={required}
    />
  );
}

export function DetailFields({ initial }: { initial?: Details }) {
  return (
    <>
      <div class="pair">
        <Field
          label={t.account.firstName}
          name="first_name"
          autocomplete="given-name"
          defaultValue={initial?.first_name ?? undefined}
          maxLength={MAX_LABEL_CHARS}
        />
        <Field
          label={t.account.lastName}
          name="last_name"
          autocomplete="family-name"
          defaultValue={initial?.last_name ?? undefined}
          maxLength={MAX_LABEL_CHARS}
        />
      </div>
      <TextArea
        label={t.account.address}
        name="address"
        autocomplete="street-address"
        rows={2}
        initial={initial?.address}
        maxChars={MAX_ADDRESS_CHARS}
      />
    </>
  );
}

export function detailsFrom(value: FormValues): Details {
  const optional = (name: string) => value(name).trim() || null;
  return {
    first_name: optional("first_name"),
    last_name: optional("last_name"),
    address: optional("address"),
  };
}

/** Shows that the owner is at the keyboard: by the password, or without one by a recent sign-in. */
export function OwnerProof({ account }: { account: Account }) {
  if (!account.has_password) return <p class="hint">{t.security.recentSignIn}</p>;
  return <CurrentPassword label={t.security.currentPassword} />;
}

export function proofFrom(value: FormValues): { password?: string } {
  return { password: value("password") || undefined };
}
