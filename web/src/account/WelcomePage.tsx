import "./welcome.css";
import { useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { config } from "../api/config";
import { Brand } from "../app/Brand";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Segmented, Switch } from "../ui/Choice";
import { Field, Form, VERBATIM } from "../ui/Form";
import { useTitle } from "../ui/Page";
import { Notice } from "../ui/States";
import { signIn, signUp } from "./api";
import { MeetingArt } from "./MeetingArt";

const MODES = { signIn: t.welcome.signIn, signUp: t.welcome.signUp };

export function WelcomePage() {
  const [mode, setMode] = useState<keyof typeof MODES>("signIn");
  const [remembered, setRemembered] = useState(true);
  const invited = useLocation().path.startsWith("/join/");
  const stay = (
    <Switch label={t.welcome.stay} hint={t.welcome.stayHint} on={remembered} onChange={setRemembered} />
  );
  useTitle(MODES[mode]);

  return (
    <main class="welcome">
      <div class="welcome-hero">
        <Brand />
        <MeetingArt />
        <h1>{t.welcome.tagline}</h1>
      </div>
      <div class="welcome-form stack">
        {invited && <Notice>{t.welcome.invited}</Notice>}
        <DemoAccounts />
        <Segmented label={t.welcome.mode} options={MODES} value={mode} onChange={setMode} />
        {mode === "signIn" ? (
          <Form
            key={mode}
            submit={t.welcome.signIn}
            onSubmit={(value) => signIn(value("login"), value("password"), remembered)}
          >
            <Field {...VERBATIM} label={t.welcome.login} name="login" autocomplete="username" required />
            <Field
              label={t.common.password}
              name="password"
              type="password"
              autocomplete="current-password"
              required
            />
            {stay}
          </Form>
        ) : (
          <Form
            key={mode}
            submit={t.welcome.createAccount}
            onSubmit={(value) =>
              signUp(
                { username: value("username"), email: value("email"), password: value("password") },
                remembered,
              )
            }
          >
            <Field {...VERBATIM} label={t.common.username} name="username" autocomplete="username" required />
            <Field label={t.welcome.email} name="email" type="email" autocomplete="email" required />
            <Field
              label={t.common.password}
              hint={t.welcome.passwordRule}
              name="password"
              type="password"
              autocomplete="new-password"
              required
            />
            {stay}
          </Form>
        )}
      </div>
    </main>
  );
}

function DemoAccounts() {
  const accounts = config.value?.demo_accounts ?? [];
  if (accounts.length === 0) return null;
  return (
    <div class="card stack">
      <h2>{t.welcome.demo}</h2>
      <div class="button-row">
        {accounts.map(({ username, password }) => (
          // For this tab only, so that a second tab can be a second person.
          <Button key={username} onClick={() => signIn(username, password, false)}>
            {t.welcome.enterAs(username)}
          </Button>
        ))}
      </div>
    </div>
  );
}
