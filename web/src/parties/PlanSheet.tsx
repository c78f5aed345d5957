import { useState } from "preact/hooks";
import type { Place } from "../api/types";
import { t } from "../i18n";
import { timeZone } from "../live/me";
import { PlacePicker, pickedPoint } from "../map/PlacePicker";
import { PlaceField } from "../places/PlaceField";
import { serverNow } from "../time/clock";
import { type LocalTime, toInstant, toLocal } from "../time/zoned";
import { DateTimeField } from "../ui/DateTimeField";
import { Field, Form, type FormValues, MAX_LABEL_CHARS } from "../ui/Form";
import { Sheet } from "../ui/Sheet";
import type { Plan } from "./api";

const QUARTER_HOUR_MS = 900_000;

interface PlanSheetProps {
  /** Left out for a new party. */
  plan?: Plan;
  onSave(plan: Plan): Promise<unknown>;
  onClose(): void;
}

export function PlanSheet({ plan, onSave, onClose }: PlanSheetProps) {
  const [proposed] = useState(() => plan?.arrive_by ?? inAboutAnHour());
  const [chosen, setChosen] = useState<LocalTime | null>(null);
  const [found, setFound] = useState<Place | null>(null);
  const destination = found ? { lat: found.lat, lon: found.lon } : plan?.destination;

  const save = (value: FormValues) =>
    onSave({
      name: value("name"),
      destination: pickedPoint(value, destination),
      destination_name: value("destination_name").trim() || null,
      arrive_by: chosen ? toInstant(chosen, timeZone.value) : proposed,
    });

  return (
    <Sheet title={plan ? t.party.edit : t.parties.new} onClose={onClose}>
      <Form submit={plan ? t.common.save : t.plan.create} onSubmit={save}>
        <Field
          label={t.plan.name}
          name="name"
          placeholder={t.plan.namePlaceholder}
          defaultValue={plan?.name}
          maxLength={MAX_LABEL_CHARS}
          autocomplete="off"
          required
        />
        <PlaceField label={t.trips.findPlace} value={found} onChange={setFound} />
        <PlacePicker key={JSON.stringify(destination)} label={t.plan.destination} initial={destination} />
        <Field
          key={`name ${found?.name}`}
          label={t.plan.placeName}
          name="destination_name"
          placeholder={t.plan.placeNamePlaceholder}
          defaultValue={found?.name ?? plan?.destination_name ?? ""}
          maxLength={MAX_LABEL_CHARS}
        />
        <DateTimeField
          label={t.plan.arriveBy}
          hint={plan ? t.plan.zone(timeZone.value) : `${t.plan.zone(timeZone.value)} ${t.plan.sharingStarts}`}
          value={chosen ?? toLocal(Date.parse(proposed), timeZone.value)}
          onChange={setChosen}
        />
      </Form>
    </Sheet>
  );
}

function inAboutAnHour(): string {
  return new Date((Math.round(serverNow() / QUARTER_HOUR_MS) + 4) * QUARTER_HOUR_MS).toISOString();
}
