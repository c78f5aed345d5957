import { Bluetooth, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Beacon } from "../api/types";
import { t } from "../i18n";
import { formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { MapView } from "../map/MapView";
import { PlaceMarker } from "../map/Markers";
import { now } from "../time/clock";
import { Segmented } from "../ui/Choice";
import { Copyables } from "../ui/Copyable";
import { Field, Form, type FormValues, MAX_LABEL_CHARS, VERBATIM } from "../ui/Form";
import { facts, List, Row } from "../ui/List";
import { ConfirmSheet, Sheet } from "../ui/Sheet";
import { registerBeacon, removeBeacon, renameBeacon } from "./api";

const IDENTITY_FIELDS = ["uuid", "major", "minor", "namespace", "instance"] as const;
const SIXTEEN_BITS = { type: "number", min: 0, max: 65_535, required: true } as const;
const { fields, formats } = t.beacons;

export function RegisterBeaconSheet({ onClose }: { onClose(): void }) {
  const [format, setFormat] = useState<keyof typeof formats>("ibeacon");

  function register(value: FormValues) {
    const identity =
      format === "ibeacon"
        ? { uuid: value("uuid"), major: Number(value("major")), minor: Number(value("minor")) }
        : { namespace: value("namespace"), instance: value("instance") };
    return registerBeacon(identity, value("name").trim() || undefined).then(onClose);
  }

  return (
    <Sheet title={t.beacons.add} onClose={onClose}>
      <Form submit={t.beacons.register} onSubmit={register}>
        <Segmented label={t.beacons.format} options={formats} value={format} onChange={setFormat} />
        {format === "ibeacon" ? (
          <div key={format} class="stack">
            <Field {...VERBATIM} label={fields.uuid} hint={t.beacons.hexDigits(32)} name="uuid" required />
            <div class="pair">
              <Field {...SIXTEEN_BITS} label={fields.major} name="major" />
              <Field {...SIXTEEN_BITS} label={fields.minor} name="minor" />
            </div>
          </div>
        ) : (
          <div key={format} class="stack">
            <Field
              {...VERBATIM}
              label={fields.namespace}
              hint={t.beacons.hexDigits(20)}
              name="namespace"
              required
            />
            <Field
              {...VERBATIM}
              label={fields.instance}
              hint={t.beacons.hexDigits(12)}
              name="instance"
              required
            />
          </div>
        )}
        <Field
          label={t.beacons.optionalName}
          name="name"
          placeholder={t.beacons.example}
          maxLength={MAX_LABEL_CHARS}
        />
      </Form>
    </Sheet>
  );
}

export function BeaconSheet({ beacon, onClose }: { beacon: Beacon; onClose(): void }) {
  const [removing, setRemoving] = useState(false);
  const { id, name, location, last_seen, receiver } = beacon;
  const identity = IDENTITY_FIELDS.filter((field) => beacon[field] != null);

  if (removing) {
    return (
      <ConfirmSheet question={t.beacons.remove(name)} onConfirm={() => removeBeacon(id)} onClose={onClose} />
    );
  }
  return (
    <Sheet title={name} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={(value) => renameBeacon(id, value("name")).then(onClose)}>
        {location && (
          <MapView
            label={t.beacons.map}
            markers={[
              { id: "beacon", point: location, anchor: "bottom", content: <PlaceMarker icon={Bluetooth} /> },
            ]}
            focus={[location]}
          />
        )}
        {last_seen && (
          <p class="hint">
            {facts(t.common.lastSeen(formatMoment(last_seen, timeZone.value, now.value)), receiver)}
          </p>
        )}
        <Field label={t.common.name} name="name" defaultValue={name} maxLength={MAX_LABEL_CHARS} required />
        <Copyables
          values={identity.map((field) => ({ label: fields[field], value: String(beacon[field]) }))}
        />
        <List>
          <Row
            icon={Trash2}
            danger
            title={t.beacons.remove(name).confirm}
            onClick={() => setRemoving(true)}
          />
        </List>
      </Form>
    </Sheet>
  );
}
