import { ArrowLeft, KeyRound, Mail } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { config } from "../api/config";
import { t } from "../i18n";
import { Button } from "../ui/Button";
import { Segmented } from "../ui/Choice";
import { Form } from "../ui/Form";
import { CurrentPassword } from "../ui/PasswordFields";
import { Notice } from "../ui/States";
import { signIn } from "./api";
import { Doorway } from "./Doorway";
import { LoginField, StaySwitch } from "./fields";
import { leaveForProvider } from "./openid";
import { keepInvitation } from "./pending-invitation";
import { SignUpForm } from "./SignUpForm";
import { CodeSignIn, ForgottenPassword } from "./WithoutPassword";

const TABS = { signIn: t.welcome.signIn, signUp: t.welcome.signUp };
const TITLES = { ...TABS, code: t.code.title, forgotten: t.reset.title };

export function WelcomePage() {
  const [mode, setMode] = useState<keyof typeof TITLES>("signIn");
  const [remembered, setRemembered] = useState(true);
  const staying = { remembered, setRemembered };
  const { path } = useLocation();
  const invited = path.startsWith("/join/");

  useEffect(() => {
    if (invited) keepInvitation(path);
  }, [path]);

  if (mode === "code" || mode === "forgotten") {
    return (
      <Doorway title={TITLES[mode]}>
        <h2>{TITLES[mode]}</h2>
        {mode === "code" ? <CodeSignIn {...staying} /> : <ForgottenPassword />}
        <Button icon={ArrowLeft} tone="quiet" onClick={() => setMode("signIn")}>
          {t.common.back}
        </Button>
      </Doorway>
    );
  }

  return (
    <Doorway title={TITLES[mode]}>
      {invited && <Notice>{t.welcome.invited}</Notice>}
      <DemoAccounts />
      <Segmented label={t.welcome.mode} options={TABS} value={mode} onChange={setMode} />
      {mode === "signUp" ? (
        <SignUpForm {...staying} />
      ) : (
        <>
          <Form
            submit={t.welcome.signIn}
            onSubmit={(value) => signIn(value("login"), value("password"), remembered)}
          >
            <LoginField />
            <CurrentPassword />
            <button type="button" class="text-button" onClick={() => setMode("forgotten")}>
              {t.reset.forgotten}
            </button>
            <StaySwitch {...staying} />
          </Form>
          <Button icon={Mail} onClick={() => setMode("code")}>
            {t.code.title}
          </Button>
        </>
      )}
      {config.value?.sign_in_providers?.map(({ name, label }) => (
        <Button key={name} icon={KeyRound} onClick={() => leaveForProvider(name, remembered)}>
          {t.openId.continueWith(label)}
        </Button>
      ))}
    </Doorway>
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
