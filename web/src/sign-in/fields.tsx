import { t } from "../i18n";
import { Switch } from "../ui/Choice";
import { Field, VERBATIM } from "../ui/Form";
import { Agreement } from "../ui/Inputs";

export interface Staying {
  remembered: boolean;
  setRemembered(on: boolean): void;
}

export function StaySwitch({ remembered, setRemembered }: Staying) {
  return <Switch label={t.welcome.stay} hint={t.welcome.stayHint} on={remembered} onChange={setRemembered} />;
}

export function LoginField() {
  return <Field {...VERBATIM} label={t.welcome.login} name="login" autocomplete="username" required />;
}

export function UsernameField({ suggested }: { suggested?: string | null }) {
  return (
    <Field
      {...VERBATIM}
      label={t.common.username}
      name="username"
      autocomplete="username"
      defaultValue={suggested ?? undefined}
      required
    />
  );
}

/** The notice opens in a new tab, so that what has been typed is kept. */
export function ConsentBox() {
  const { before, link, after } = t.welcome.consent;
  return (
    <Agreement name="privacy_consent">
      {before}
      <a href="/privacy" target="_blank" rel="noopener">
        {link}
      </a>
      {after}
    </Agreement>
  );
}
