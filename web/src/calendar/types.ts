import type { components } from "../api/schema";

type Schemas = components["schemas"];

export type Agenda = Schemas["Agenda"];
export type CalendarEdit = Schemas["CalendarEdit"];
export type CalendarImport = Schemas["CalendarImport"];
export type CalendarOverview = Schemas["CalendarOverview"];
export type DayPlan = Pick<Agenda, "trips" | "breaks" | "warnings">;
export type LongHaul = Schemas["LongHaul"];
export type Occurrence = Schemas["Occurrence"];
export type PlaceQuestion = Schemas["PlaceQuestion"];
export type PlannedBreak = Schemas["PlannedBreak"];
export type Scope = Schemas["EditScope"];
export type Trip = Schemas["PlannedTrip"];
export type TripAway = Schemas["TripAway"];
export type TripOffer = Schemas["TripOffer"];
export type TripOption = Schemas["TripOption"];
export type Venue = Schemas["Venue"];
export type Warning = Agenda["warnings"][number];

/** An occurrence as it will be once the edits that wait on this device have been sent. */
export type Entry = Occurrence & { pending?: boolean };
