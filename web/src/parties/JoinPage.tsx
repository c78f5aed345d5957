import { Users } from "lucide-preact";
import { useLocation, useRoute } from "preact-iso";
import { t } from "../i18n";
import { forgetInvitation } from "../sign-in/pending-invitation";
import { Button } from "../ui/Button";
import { Form } from "../ui/Form";
import { Page } from "../ui/Page";
import { Empty } from "../ui/States";
import { joinParty } from "./api";
import { Pin } from "./InviteSheet";

/** Opening a link must never be enough to share someone's location, so this asks first. */
export function JoinPage() {
  const { route } = useLocation();
  const { pin = "" } = useRoute().params;

  function decline() {
    forgetInvitation();
    route("/parties");
  }

  return (
    <Page title={t.join.title}>
      <div class="card stack invitation">
        <Form
          submit={t.join.confirm}
          onSubmit={() => joinParty(pin).then(({ id }) => route(`/parties/${id}`, true))}
        >
          <Empty icon={Users} title={t.join.question} text={t.join.consequence}>
            <Pin digits={pin} />
          </Empty>
        </Form>
        <Button tone="quiet" onClick={decline}>
          {t.join.decline}
        </Button>
      </div>
    </Page>
  );
}
