import { Car, Clock, Motorbike, SlidersHorizontal, Truck } from "lucide-preact";
import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import type { ParkingPreferences } from "../api/types";
import { t } from "../i18n";
import { formatDistance, formatMoment } from "../i18n/format";
import { timeZone } from "../live/me";
import { now, serverNow } from "../time/clock";
import { toInstant, toLocal } from "../time/zoned";
import { Button } from "../ui/Button";
import { Segmented, Switch } from "../ui/Choice";
import { DateTimeField } from "../ui/DateTimeField";
import { Field, Form, type FormValues } from "../ui/Form";
import { Select } from "../ui/Inputs";
import { facts } from "../ui/List";
import { Sheet } from "../ui/Sheet";
import { savePreferences, USUAL_RADIUS_M } from "./api";
import { lengthOf, MAX_STAY_MINUTES, type Stay } from "./stay";

const RADII_M = [300, 500, 1_000, 2_000, USUAL_RADIUS_M, 5_000, 10_000, 25_000];
const MAX_LOTS = 100_000;
const VEHICLE_ICONS = { car: Car, motorcycle: Motorbike, heavy: Truck };
const words = t.parking;

export function filterCount({ radius_m, max_price, min_available, ev_charging }: ParkingPreferences): number {
  return [radius_m != null, max_price != null, !!min_available, ev_charging].filter(Boolean).length;
}

interface ControlsProps {
  stay: Stay;
  wishes: ParkingPreferences;
  onStay(stay: Stay): void;
  onSaved(): void;
}

type SheetProps = ControlsProps & { onClose(): void };

export function ParkingControls(props: ControlsProps) {
  const { stay, wishes } = props;
  const [sheet, setSheet] = useState<"stay" | "filters" | null>(null);
  const close = () => setSheet(null);
  const filters = filterCount(wishes);
  const Vehicle = VEHICLE_ICONS[wishes.vehicle];
  return (
    <div class="nearby-controls">
      <Button icon={Clock} small onClick={() => setSheet("stay")}>
        {facts(
          stay.from ? formatMoment(stay.from, timeZone.value, now.value) : words.stay.starts.now,
          lengthOf(stay),
        )}
      </Button>
      <Button
        icon={SlidersHorizontal}
        small
        tone={filters > 0 ? "primary" : "plain"}
        onClick={() => setSheet("filters")}
      >
        {filters > 0 ? `${words.filters.title} (${filters})` : words.filters.title}
        <Vehicle role="img" aria-label={words.vehicles[wishes.vehicle]} />
      </Button>
      {sheet === "stay" && <StaySheet {...props} onClose={close} />}
      {sheet === "filters" && <FiltersSheet {...props} onClose={close} />}
    </div>
  );
}

function StaySheet({ stay, onStay, onClose }: SheetProps) {
  const [starts, setStarts] = useState<keyof typeof words.stay.starts>(stay.from ? "later" : "now");
  const [from, setFrom] = useState(() =>
    toLocal(stay.from ? Date.parse(stay.from) : serverNow(), timeZone.value),
  );

  function save(value: FormValues) {
    const minutes = Number(value("hours")) * 60 + Number(value("minutes"));
    if (!(minutes > 0 && minutes <= MAX_STAY_MINUTES)) throw new Problem(words.stay.impossible);
    onStay({ from: starts === "later" ? toInstant(from, timeZone.value) : undefined, minutes });
    onClose();
  }

  return (
    <Sheet lightDismiss title={words.stay.title} onClose={onClose}>
      <Form submit={t.common.done} onSubmit={save}>
        <Segmented
          label={words.stay.arrival}
          options={words.stay.starts}
          value={starts}
          onChange={setStarts}
        />
        {starts === "later" && (
          <DateTimeField
            label={words.stay.arrival}
            hint={t.plan.zone(timeZone.value)}
            value={from}
            onChange={setFrom}
          />
        )}
        <div class="pair">
          <Field
            label={words.stay.hours}
            name="hours"
            type="number"
            min={0}
            defaultValue={String(Math.floor(stay.minutes / 60))}
          />
          <Field
            label={words.stay.minutes}
            name="minutes"
            type="number"
            min={0}
            defaultValue={String(stay.minutes % 60)}
          />
        </div>
        <p class="hint">{words.stay.hint}</p>
      </Form>
    </Sheet>
  );
}

function FiltersSheet({ wishes, onSaved, onClose }: SheetProps) {
  const [vehicle, setVehicle] = useState(wishes.vehicle);
  const [charging, setCharging] = useState(wishes.ev_charging ?? false);
  const radius = wishes.radius_m ?? USUAL_RADIUS_M;
  const radii = Object.fromEntries(
    [...RADII_M, radius].map((metres) => [String(metres), formatDistance(metres)]),
  );

  async function apply(preferences: ParkingPreferences) {
    await savePreferences(preferences);
    onSaved();
    onClose();
  }

  function save(value: FormValues) {
    const amount = (name: string) => (value(name) === "" ? null : Number(value(name)));
    return apply({
      vehicle,
      radius_m: amount("radius_m") === USUAL_RADIUS_M ? null : amount("radius_m"),
      max_price: amount("max_price"),
      min_available: amount("min_available"),
      ev_charging: charging,
    });
  }

  return (
    <Sheet title={words.filters.title} onClose={onClose}>
      <Form submit={t.common.save} onSubmit={save}>
        <Segmented
          label={words.filters.vehicle}
          options={words.vehicles}
          value={vehicle}
          onChange={setVehicle}
        />
        <Select label={words.filters.radius} name="radius_m" options={radii} initial={String(radius)} />
        <div class="pair parking-limits">
          <Field
            label={words.filters.maxPrice}
            name="max_price"
            type="number"
            min={0}
            step="any"
            placeholder={t.journeys.noLimit}
            defaultValue={String(wishes.max_price ?? "")}
          />
          <Field
            label={words.filters.minAvailable}
            name="min_available"
            type="number"
            min={0}
            max={MAX_LOTS}
            placeholder={t.journeys.noLimit}
            defaultValue={String(wishes.min_available ?? "")}
          />
        </div>
        <Switch label={words.evCharging} on={charging} onChange={setCharging} />
        <p class="hint">{words.filters.hint}</p>
        {filterCount(wishes) > 0 && (
          <Button onClick={() => apply({ vehicle, ev_charging: false })}>{t.journeys.clearFilters}</Button>
        )}
      </Form>
    </Sheet>
  );
}
