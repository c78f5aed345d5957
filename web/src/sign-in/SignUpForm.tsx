import { useState } from "preact/hooks";
import { DetailFields, detailsFrom, EmailField, PhoneField } from "../account/fields";
import { t } from "../i18n";
import { Form, type FormValues } from "../ui/Form";
import { NewPassword } from "../ui/PasswordFields";
import { signUp } from "./api";
import { ConsentBox, type Staying, StaySwitch, UsernameField } from "./fields";

export function SignUpForm(staying: Staying) {
  const [byPhone, setByPhone] = useState(false);

  const submit = (value: FormValues) =>
    signUp(
      {
        username: value("username"),
        password: value("password"),
        ...(byPhone ? { phone: value("phone") } : { email: value("email") }),
        ...detailsFrom(value),
        privacy_consent: value("privacy_consent") !== "",
      },
      staying.remembered,
    );

  return (
    <Form submit={t.welcome.createAccount} onSubmit={submit}>
      <UsernameField />
      {byPhone ? <PhoneField required /> : <EmailField required />}
      <button type="button" class="text-button" onClick={() => setByPhone(!byPhone)}>
        {byPhone ? t.welcome.useEmail : t.welcome.usePhone}
      </button>
      <NewPassword label={t.common.password} />
      <details class="disclosure">
        <summary>{t.welcome.optionalDetails}</summary>
        <div class="stack">
          <DetailFields />
        </div>
      </details>
      <StaySwitch {...staying} />
      <ConsentBox />
    </Form>
  );
}
