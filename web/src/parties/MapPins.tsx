import { MapPin, Trash2 } from "lucide-preact";
import type { Party } from "../api/types";
import { t } from "../i18n";
import { formatAge } from "../i18n/format";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { now } from "../time/clock";
import { Button } from "../ui/Button";
import { Field, Form, MAX_LABEL_CHARS } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Sheet } from "../ui/Sheet";
import { partyCommands } from "./api";
import { type CameraControl, followToggle, markersOf } from "./party-map";
import { isMe } from "./use-party";

export function MapPinList({ party, ...control }: { party: Party } & CameraControl) {
  if (party.map_pins.length === 0) return null;
  return (
    <Section title={t.pins.title}>
      <List>
        {party.map_pins.map((pin) => (
          <Row
            key={pin.id}
            icon={MapPin}
            title={pin.label}
            detail={facts(
              party.members.find((member) => member.user_id === pin.user_id)?.username,
              formatAge(pin.at, now.value),
            )}
            {...followToggle(pin.id, control)}
            action={
              party.status === "active" &&
              (isMe(pin.user_id) || isMe(party.leader_id)) && (
                <Button
                  icon={Trash2}
                  tone="quiet"
                  label={t.pins.remove(pin.label)}
                  onClick={() => partyCommands(party.id).removeMapPin(pin.id)}
                />
              )
            }
          />
        ))}
      </List>
    </Section>
  );
}

export function DropPinSheet({ party, onClose }: { party: Party; onClose(): void }) {
  const { dropMapPin } = partyCommands(party.id);
  return (
    <Sheet title={t.pins.drop} onClose={onClose}>
      <Form
        submit={t.pins.confirm}
        onSubmit={(value) => dropMapPin(pickedPoint(value), value("label")).then(onClose)}
      >
        <PlacePicker label={t.pins.where} landmarks={markersOf(party)} />
        <Field
          label={t.pins.label}
          name="label"
          placeholder={t.pins.placeholder}
          maxLength={MAX_LABEL_CHARS}
          required
        />
      </Form>
    </Sheet>
  );
}
