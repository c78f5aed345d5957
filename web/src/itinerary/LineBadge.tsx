import "./itinerary.css";
import {
  Bike,
  Bus,
  BusFront,
  Car,
  CarTaxiFront,
  Footprints,
  type LucideIcon,
  Motorbike,
  Route,
  Scooter,
  Ship,
  TrainFront,
  TrainFrontTunnel,
  TramFront,
} from "lucide-preact";
import type { Leg, Line } from "../api/types";
import { t } from "../i18n";
import { inkOn, lineColour } from "./colours";

export const MODE_ICONS: Record<Leg["mode"], LucideIcon> = {
  walk: Footprints,
  bike: Bike,
  scooter: Scooter,
  car: Car,
  motorbike: Motorbike,
  taxi: CarTaxiFront,
  transit: BusFront,
};

export const VEHICLE_ICONS: Record<Line["vehicle"], LucideIcon> = {
  bus: BusFront,
  coach: Bus,
  tram: TramFront,
  metro: TrainFrontTunnel,
  rail: TrainFront,
  ferry: Ship,
  other: Route,
};

export function lineName(line: Line): string {
  return line.short_name || line.long_name;
}

export function LineBadge({ line }: { line: Line }) {
  const Icon = VEHICLE_ICONS[line.vehicle];
  const colour = lineColour(line);
  return (
    <span class="line-badge" style={{ backgroundColor: colour, color: inkOn(colour) }}>
      <Icon role="img" aria-label={t.travel.vehicles[line.vehicle]} />
      <span>{lineName(line)}</span>
    </span>
  );
}
