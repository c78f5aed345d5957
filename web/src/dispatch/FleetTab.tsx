import { BusFront } from "lucide-preact";
import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { Place } from "../api/types";
import type { DepotOverview, FleetVehicle } from "../bus/types";
import { type Closable, FormSheet, useSheet } from "../bus/use-sheet";
import { t } from "../i18n";
import { overview } from "../live/me";
import { formatPoint } from "../map/geo";
import { PlaceField } from "../places/PlaceField";
import { Switch } from "../ui/Choice";
import { Field, Form, type FormValues, MAX_LABEL_CHARS, VERBATIM } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { facts, Row } from "../ui/List";
import { Section } from "../ui/Page";
import { Badge } from "../ui/States";
import { showToast } from "../ui/Toast";
import { WhenLoaded } from "../ui/WhenLoaded";
import { configureDepot, removeVehicle, saveVehicle } from "./api";
import { AddButton, RemoveButton, RouteSelect, Rows, routeNameIn, useLines } from "./parts";
import { useDepot } from "./use-depot";

const CAPACITY = { type: "number", min: 1, max: 500 } as const;
const words = t.dispatch.fleet;

export function FleetTab() {
  const depot = useDepot();
  const lines = useLines().data;
  const { sheet, open, close, confirm } = useSheet(depot.refresh);
  const fleet = depot.data?.vehicles ?? [];
  const edit = (saved?: FleetVehicle) => open(<VehicleSheet saved={saved} fleet={fleet} onClose={close} />);
  return (
    <WhenLoaded loaded={depot}>
      {({ settings }) => (
        <div class="desk-columns">
          <Section title={words.vehicles} action={<AddButton onClick={() => edit()}>{words.add}</AddButton>}>
            <Rows none={words.none}>
              {fleet.map((vehicle) => {
                const { id, name, capacity, usual_route_id, device_id, spare, out_of_service } = vehicle;
                return (
                  <Row
                    key={id}
                    icon={BusFront}
                    title={name}
                    detail={facts(
                      id,
                      words.places(capacity ?? settings.default_capacity),
                      usual_route_id && routeNameIn(lines, usual_route_id),
                      device_id && words.tracker,
                    )}
                    badge={
                      out_of_service ? (
                        <Badge tone="warning">{words.outOfService}</Badge>
                      ) : (
                        spare && <Badge tone="good">{words.spare}</Badge>
                      )
                    }
                    onClick={() => edit(vehicle)}
                    action={
                      <RemoveButton
                        name={name}
                        onClick={() => confirm(words.remove, () => removeVehicle(id))}
                      />
                    }
                  />
                );
              })}
            </Rows>
          </Section>
          <Settings settings={settings} onSaved={depot.refresh} />
          {sheet}
        </div>
      )}
    </WhenLoaded>
  );
}

function Settings({ settings, onSaved }: Pick<DepotOverview, "settings"> & { onSaved(): void }) {
  const { safety_phone, default_capacity, spares_start } = settings;
  const [start, setStart] = useState<Place | null>(
    spares_start ? { ...spares_start, name: formatPoint(spares_start) } : null,
  );

  async function save(value: FormValues) {
    await configureDepot({
      safety_phone: value("safety_phone") || null,
      default_capacity: Number(value("default_capacity")),
      spares_start: start && { lat: start.lat, lon: start.lon },
    });
    showToast(words.saved);
    onSaved();
  }

  return (
    <Section title={words.depot}>
      <div class="card">
        <Form submit={t.common.save} onSubmit={save}>
          <Field
            type="tel"
            label={words.safetyPhone}
            hint={words.safetyPhoneHint}
            name="safety_phone"
            defaultValue={safety_phone ?? ""}
          />
          <Field
            {...CAPACITY}
            required
            label={words.defaultCapacity}
            name="default_capacity"
            defaultValue={String(default_capacity)}
          />
          <PlaceField
            label={words.sparesStart}
            value={start}
            onChange={setStart}
            onClear={() => setStart(null)}
          />
        </Form>
      </div>
    </Section>
  );
}

function VehicleSheet({ saved, fleet, onClose }: { saved?: FleetVehicle; fleet: FleetVehicle[] } & Closable) {
  const [spare, setSpare] = useState(saved?.spare ?? false);
  const [out_of_service, setOutOfService] = useState(saved?.out_of_service ?? false);
  const trackers: Record<string, string> = { "": words.noTracker };
  if (saved?.device_id) trackers[saved.device_id] = words.othersTracker;
  for (const { id, name } of overview.value?.devices ?? []) trackers[id] = name;

  function save(value: FormValues) {
    const id = saved?.id ?? value("id").trim();
    // The server would take it for a change to the other vehicle.
    if (!saved && fleet.some((other) => other.id === id)) throw new Problem(words.idTaken, { field: "id" });
    return saveVehicle(id, {
      name: value("name"),
      capacity: value("capacity") ? Number(value("capacity")) : null,
      usual_route_id: value("route_id") || null,
      device_id: value("device_id") || null,
      spare,
      out_of_service,
    });
  }

  return (
    <FormSheet title={saved?.name ?? words.add} submit={t.common.save} onSubmit={save} onClose={onClose}>
      <Field
        required
        label={t.common.name}
        name="name"
        maxLength={MAX_LABEL_CHARS}
        defaultValue={saved?.name}
      />
      {!saved && (
        <Field {...VERBATIM} required label={words.id} hint={words.idHint} name="id" pattern=".*[^.\s].*" />
      )}
      <Field
        {...CAPACITY}
        label={words.capacity}
        hint={words.capacityHint}
        name="capacity"
        defaultValue={String(saved?.capacity ?? "")}
      />
      <RouteSelect label={words.usualRoute} none={t.common.notSet} initial={saved?.usual_route_id} />
      <Select label={words.tracker} name="device_id" options={trackers} initial={saved?.device_id ?? ""} />
      <p class="hint">{words.trackerHint}</p>
      <Switch label={words.spare} hint={words.spareHint} on={spare} onChange={setSpare} />
      <Switch label={words.outOfService} on={out_of_service} onChange={setOutOfService} />
    </FormSheet>
  );
}
