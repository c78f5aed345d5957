import { useState } from "preact/hooks";
import type { CreatedDevice, DeviceKind } from "../api/types";
import { t } from "../i18n";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { List, Row } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { addDevice } from "./api";
import { KIND_NAMES, KINDS } from "./kinds";
import { SetupSheet } from "./SetupSheet";

export function AddDeviceSheet({
  initialKind,
  onClose,
}: {
  initialKind: DeviceKind | null;
  onClose(): void;
}) {
  const [kind, setKind] = useState(initialKind);
  const [created, setCreated] = useState<CreatedDevice | null>(null);

  if (created) return <SetupSheet device={created} onClose={onClose} />;

  if (!kind) {
    return (
      <Sheet key="kinds" lightDismiss title={t.devices.add} onClose={onClose}>
        <List>
          {KIND_NAMES.map((name) => (
            <Row
              key={name}
              icon={KINDS[name].icon}
              title={t.devices.kinds[name].name}
              detail={t.devices.kinds[name].about}
              onClick={() => setKind(name)}
            />
          ))}
        </List>
      </Sheet>
    );
  }

  const { gateway } = KINDS[kind];
  const { name, about, example } = t.devices.kinds[kind];
  const add = (value: FormValues) =>
    addDevice({ name: value("name"), kind, place: gateway ? pickedPoint(value) : null }).then(setCreated);

  return (
    <Sheet key={kind} title={name} onClose={onClose}>
      <Form submit={t.devices.add} onSubmit={add}>
        <p class="muted">{about}</p>
        <Field
          label={t.common.name}
          name="name"
          defaultValue={example}
          maxLength={MAX_LABEL_CHARS}
          required
        />
        {gateway && <PlacePicker label={t.devices.place} />}
      </Form>
    </Sheet>
  );
}
