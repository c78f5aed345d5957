import { useState } from "preact/hooks";
import { Problem } from "../../api/problem";
import type { Place } from "../../api/types";
import { hoursFromNow, useSpanFields } from "../../bus/period";
import type { FleetVehicle, Schemas, Shift } from "../../bus/types";
import { type Closable, FormSheet } from "../../bus/use-sheet";
import { t } from "../../i18n";
import { PlaceField } from "../../places/PlaceField";
import { Switch } from "../../ui/Choice";
import { Field, type FormValues, VERBATIM } from "../../ui/Form";
import { Select } from "../../ui/Inputs";
import { RouteSelect } from "../parts";
import { assignShift, changeShift, createShift, handOver } from "./api";

const MAX_WEEKS = 26;
const words = t.dispatch.staff;

/** Who and what a shift can be given to. */
export interface Crew {
  drivers: Schemas["StaffMember"][];
  fleet: FleetVehicle[];
}

type WithCrew = { crew: Crew } & Closable;

interface ChoiceProps {
  crew: Crew;
  initial?: string;
  /** Names the empty choice. */
  none?: string;
}

export function DriverSelect({
  crew,
  initial = "",
  none = "",
  label = words.driver,
}: ChoiceProps & { label?: string }) {
  const drivers = Object.fromEntries(crew.drivers.map(({ user_id, username }) => [user_id, username]));
  return (
    <Select<string> label={label} name="driver_id" options={{ "": none, ...drivers }} initial={initial} />
  );
}

/** Shifts work without a registered fleet too, by the ids that vehicles report. */
function VehicleField({ crew, initial, none }: ChoiceProps) {
  const field = { label: t.dispatch.vehicle, name: "vehicle_id" };
  const usable = crew.fleet.filter(({ out_of_service }) => !out_of_service);
  if (usable.length === 0)
    return <Field {...field} {...VERBATIM} required={!none} placeholder={none} defaultValue={initial} />;
  const options: Record<string, string> = none ? { "": none } : initial ? { [initial]: initial } : {};
  for (const { id, name } of usable) options[id] = name;
  return <Select {...field} options={options} initial={initial ?? (none ? "" : (usable[0]?.id ?? ""))} />;
}

const startingPlace = ({ name, lat, lon }: Place) => ({ name, lat, lon });

interface ShiftSheetProps extends WithCrew {
  saved?: Shift;
  /** Hours offered at a special event, which this shift takes up. */
  offer?: Schemas["OfferedHours"] & { event_id: string };
}

export function ShiftSheet({ saved, offer, crew, onClose }: ShiftSheetProps) {
  const span = useSpanFields(saved ?? offer ?? hoursFromNow(0, 4));
  const [place, setPlace] = useState<Place | null>(saved?.place ?? null);
  const [spare, setSpare] = useState(saved?.spare ?? false);
  const event_id = (saved ?? offer)?.event_id;

  function save(value: FormValues): Promise<unknown> {
    if (!place) throw new Problem(words.needsPlace);
    const run = { route_id: value("route_id"), vehicle_id: value("vehicle_id"), place: startingPlace(place) };
    const shift = { ...span.read(), ...run, spare, event_id };
    if (saved) return changeShift(saved.id, shift);
    const driver_id = offer?.driver.user_id ?? (value("driver_id") || null);
    return createShift({ ...shift, driver_id, weeks: Number(value("weeks") || 1) });
  }

  const title = offer ? words.shiftFor(offer.driver.username) : saved ? words.editShift : words.addShift;
  return (
    <FormSheet title={title} submit={t.common.save} onSubmit={save} onClose={onClose}>
      <div class="pair">
        <RouteSelect initial={saved?.route_id} />
        <VehicleField crew={crew} initial={saved?.vehicle_id} />
      </div>
      <PlaceField required label={words.place} value={place} onChange={setPlace} />
      {span.fields}
      {!saved && !offer && (
        <div class="pair">
          <DriverSelect crew={crew} none={words.leaveOpen} />
          <Field
            required
            type="number"
            label={words.weeks}
            name="weeks"
            min={1}
            max={MAX_WEEKS}
            defaultValue="1"
          />
        </div>
      )}
      {!event_id && <Switch label={words.standby} hint={words.standbyHint} on={spare} onChange={setSpare} />}
    </FormSheet>
  );
}

export function AssignSheet({ shift, crew, onClose }: WithCrew & { shift: Shift }) {
  const assign = (value: FormValues) => assignShift(shift.id, value("driver_id") || null);
  return (
    <FormSheet title={words.assign} submit={t.common.save} onSubmit={assign} onClose={onClose}>
      <DriverSelect crew={crew} none={words.leaveOpen} initial={shift.driver?.user_id} />
    </FormSheet>
  );
}

export function HandoverSheet({ shiftId, crew, onClose }: WithCrew & { shiftId: string }) {
  const [place, setPlace] = useState<Place | null>(null);
  const save = (value: FormValues) =>
    handOver(shiftId, {
      driver_id: value("driver_id") || null,
      vehicle_id: value("vehicle_id") || null,
      place: place && startingPlace(place),
    });
  return (
    <FormSheet title={words.handOver} submit={words.handOver} onSubmit={save} onClose={onClose}>
      <p class="muted">{words.handOverText}</p>
      <DriverSelect crew={crew} none={words.unchanged} />
      <VehicleField crew={crew} none={words.unchanged} />
      <PlaceField
        label={words.place}
        placeholder={words.unchanged}
        value={place}
        onChange={setPlace}
        onClear={() => setPlace(null)}
      />
    </FormSheet>
  );
}
