import { Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Device } from "../api/types";
import { t } from "../i18n";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { SwitchSet } from "../ui/Choice";
import { Copyables } from "../ui/Copyable";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { List, Row } from "../ui/List";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { changeDevice, revokeDevice } from "./api";
import { KINDS } from "./kinds";

export function DeviceSheet({ device, onClose }: { device: Device; onClose(): void }) {
  const [revoking, setRevoking] = useState(false);
  const [rights, setRights] = useState(device.rights);
  const { gateway } = KINDS[device.kind];

  if (revoking) {
    const revoke = () => revokeDevice(device.id);
    return <ConfirmSheet question={t.devices.revoke(device.name)} onConfirm={revoke} onClose={onClose} />;
  }

  const save = (value: FormValues) =>
    changeDevice(device.id, {
      name: value("name"),
      rights,
      place: gateway ? pickedPoint(value, device.place) : undefined,
    }).then(onClose);

  return (
    <Sheet title={device.name} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <Field
          label={t.common.name}
          name="name"
          defaultValue={device.name}
          maxLength={MAX_LABEL_CHARS}
          required
        />
        {gateway && <PlacePicker label={t.devices.place} initial={device.place} />}
        <SwitchSet
          label={t.devices.rightsLabel}
          options={t.devices.rights}
          chosen={rights}
          onChange={setRights}
        />
        <Copyables values={[{ label: t.common.username, value: device.username }]} />
        <p class="hint">{t.devices.lostPassword}</p>
        <List>
          <Row
            icon={Trash2}
            danger
            title={t.devices.revoke(device.name).confirm}
            onClick={() => setRevoking(true)}
          />
        </List>
      </Form>
    </Sheet>
  );
}
