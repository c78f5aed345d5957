import {
  Bed,
  Briefcase,
  Bus,
  CalendarDays,
  Car,
  type LucideIcon,
  Plane,
  RouteOff,
  TrainFront,
} from "lucide-preact";
import type { Leg } from "../api/types";
import { MODE_ICONS, VEHICLE_ICONS } from "../itinerary/LineBadge";
import { timeZone } from "../live/me";
import type { LocalDate } from "../time/zoned";
import { fallsOn, later, MINUTE_MS, type Span } from "./dates";
import { known } from "./offline/agenda";
import { entries } from "./offline/outbox";
import type { DayPlan, Entry, LongHaul, Trip } from "./types";

export interface Day extends DayPlan {
  date: LocalDate;
  entries: Entry[];
  /** False for one that this device has not seen. */
  isKnown: boolean;
}

/** What a tap on part of a day opens. */
export interface Opening {
  onEntry(entry: Entry): void;
  onTrip(trip: Trip): void;
}

export function dayOn(date: LocalDate): Day {
  const plan = known.value.plans[date];
  return {
    ...(plan ?? { trips: [], breaks: [], warnings: [] }),
    date,
    entries: entries.value.filter(fallsOn(date, timeZone.value)),
    isKnown: plan !== undefined,
  };
}

/** A trip that no allowed way can make is marked just before its appointment. */
export function spanOf({ leave_by, arrive_at, due }: Trip): Span | null {
  if (leave_by && arrive_at) return { start: leave_by, end: arrive_at };
  return due ? { start: later(due, -15 * MINUTE_MS), end: due } : null;
}

export function isWarnedOf({ warnings }: DayPlan, { id }: Entry): boolean {
  return warnings.some(({ appointments }) => appointments.some((named) => named.id === id));
}

export const LONG_HAUL_ICONS: Record<LongHaul, LucideIcon> = {
  train: TrainFront,
  coach: Bus,
  plane: Plane,
  car: Car,
};

export function entryIcon({ travel, lodging, purpose }: Entry): LucideIcon {
  if (travel) return LONG_HAUL_ICONS[travel.by];
  return lodging ? Bed : purpose === "work" ? Briefcase : CalendarDays;
}

export function entryTone({ travel, lodging, purpose }: Entry): string {
  return `tone-${travel || lodging ? "away" : purpose}`;
}

/** The one that says most about how the trip is made. */
export function mainLeg({ chosen }: Trip): Leg | undefined {
  const legs = chosen?.itinerary.legs ?? [];
  return legs.find(({ mode }) => mode !== "walk") ?? legs[0];
}

export function tripIcon(trip: Trip): LucideIcon {
  if (!trip.chosen) return RouteOff;
  const leg = mainLeg(trip);
  return leg?.service ? VEHICLE_ICONS[leg.service.vehicle] : MODE_ICONS[leg?.mode ?? "walk"];
}
