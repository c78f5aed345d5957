import { MessageSquare, Phone, Siren, Users } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Point } from "../api/types";
import { t } from "../i18n";
import { currentPosition } from "../location/current-position";
import { Button, LinkButton } from "../ui/Button";
import { Segmented, Switch } from "../ui/Choice";
import { TextArea } from "../ui/Inputs";
import { Section } from "../ui/Page";
import { Notice } from "../ui/States";
import { showToast } from "../ui/Toast";
import { giveFeedback } from "./api";
import type { Schemas } from "./types";
import { type Closable, FormSheet, useSheet } from "./use-sheet";

const MAX_CHARS = 2_000;
const words = t.bus.feedback;

interface About {
  about: Pick<Schemas["NewFeedback"], "route_id" | "stop_id">;
}

type Phoned = { phone: string | null | undefined };

const telLink = (phone: string) => `tel:${phone.replace(/[^\d+]/g, "")}`;

/** Over the map, so that they never scroll away. */
export function SafetyButtons({ phone, about }: About & Phoned) {
  const { sheet, open, close } = useSheet();
  return (
    <>
      <div class="map-buttons start">
        {phone && (
          <LinkButton small icon={Phone} href={telLink(phone)}>
            {words.safetyPhone}
          </LinkButton>
        )}
        <Button
          small
          icon={Siren}
          tone="danger"
          onClick={() => open(<EmergencySheet phone={phone} about={about} onClose={close} />)}
        >
          {words.emergency}
        </Button>
      </div>
      {sheet}
    </>
  );
}

export function FeedbackButtons({ about }: About) {
  const { sheet, open, close } = useSheet();
  return (
    <Section title={words.title}>
      <div class="button-row">
        <Button icon={Users} onClick={() => open(<CrowdingSheet about={about} onClose={close} />)}>
          {words.crowding}
        </Button>
        <Button icon={MessageSquare} onClick={() => open(<CommentSheet about={about} onClose={close} />)}>
          {words.comment}
        </Button>
      </div>
      {sheet}
    </Section>
  );
}

const send = (body: Schemas["NewFeedback"], thanks: string = words.thanks) =>
  giveFeedback(body).then(() => showToast(thanks));

function CrowdingSheet({ about, onClose }: About & Closable) {
  const [load, setLoad] = useState<Schemas["Load"]>("crowded");
  return (
    <FormSheet
      title={words.howFull}
      submit={words.send}
      onSubmit={() => send({ ...about, kind: "crowding", load })}
      onClose={onClose}
    >
      <Segmented label={words.howFull} options={t.bus.loads} value={load} onChange={setLoad} />
      <p class="hint">{words.anonymous}</p>
    </FormSheet>
  );
}

function CommentSheet({ about, onClose }: About & Closable) {
  return (
    <FormSheet
      title={words.comment}
      submit={words.send}
      onSubmit={(value) => send({ ...about, kind: "comment", text: value("text") })}
      onClose={onClose}
    >
      <TextArea required label={words.yourComment} name="text" rows={4} maxChars={MAX_CHARS} />
      <p class="hint">{words.anonymous}</p>
    </FormSheet>
  );
}

function EmergencySheet({ phone, about, onClose }: About & Phoned & Closable) {
  const [named, setNamed] = useState(true);
  const [located, setLocated] = useState(true);
  // Looked for at once and never waited for: a slow fix must not hold the alarm up.
  const [position, setPosition] = useState<Point | null>();
  useEffect(() => void currentPosition().then(setPosition, () => setPosition(null)), []);
  const location = located ? position : null;

  return (
    <FormSheet
      title={words.emergency}
      submit={words.alert}
      tone="danger"
      onSubmit={(value) =>
        send({ ...about, kind: "emergency", text: value("text") || null, location, named }, words.alerted)
      }
      onClose={onClose}
    >
      <Notice tone="warning">{words.callFirst}</Notice>
      {phone && (
        <LinkButton icon={Phone} href={telLink(phone)}>
          {words.call(phone)}
        </LinkButton>
      )}
      <TextArea label={words.whatHappened} name="text" rows={2} maxChars={MAX_CHARS} />
      <Switch
        label={words.withLocation}
        hint={position ? undefined : position === null ? words.noLocation : t.sharing.locating}
        on={located}
        onChange={setLocated}
      />
      <Switch label={words.withName} on={named} onChange={setNamed} />
    </FormSheet>
  );
}
