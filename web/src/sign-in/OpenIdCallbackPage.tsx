import { CircleAlert } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { useLocation } from "preact-iso";
import { EmailField } from "../account/fields";
import { t } from "../i18n";
import { LinkButton } from "../ui/Button";
import { Form, type FormValues } from "../ui/Form";
import { Empty, Loading } from "../ui/States";
import { useAction } from "../ui/use-action";
import { Doorway } from "./Doorway";
import { ConsentBox, UsernameField } from "./fields";
import { finishAtProvider, type Newcomer, signUpFromProvider, takeArrival } from "./openid";

export function OpenIdCallbackPage() {
  const { route } = useLocation();
  const [arrival] = useState(takeArrival);
  const [newcomer, setNewcomer] = useState<Newcomer | null>(null);
  const { problem, run } = useAction();
  const returnTo = arrival.departed?.returnTo ?? "/";

  useEffect(() => {
    run(async () => {
      const unknown = await finishAtProvider(arrival);
      if (unknown) setNewcomer(unknown);
      else route(returnTo, true);
    });
  }, []);

  async function signUp({ ticket, email }: Newcomer, value: FormValues) {
    const form = {
      ticket,
      username: value("username"),
      email: email ? undefined : value("email"),
      privacy_consent: value("privacy_consent") !== "",
    };
    await signUpFromProvider(form, arrival.departed?.remembered ?? false);
    route(returnTo, true);
  }

  return (
    <Doorway title={t.welcome.signIn}>
      {problem && (
        <div role="alert">
          <Empty icon={CircleAlert} title={t.openId.failed} text={problem.message} />
        </div>
      )}
      {newcomer && (
        <Form submit={t.welcome.createAccount} onSubmit={(value) => signUp(newcomer, value)}>
          <h2>{t.openId.finish}</h2>
          {newcomer.email && <p class="muted">{t.openId.knownAs(newcomer.email)}</p>}
          <UsernameField suggested={newcomer.suggested_username} />
          {!newcomer.email && <EmailField required />}
          <ConsentBox />
        </Form>
      )}
      {problem || newcomer ? (
        <LinkButton href={returnTo} tone="quiet">
          {t.common.back}
        </LinkButton>
      ) : (
        <Loading />
      )}
    </Doorway>
  );
}
