import { answer, client } from "../api/client";
import type { Point } from "../api/types";
import type { LocalDate } from "../time/zoned";
import type { PageQuery } from "../ui/use-paged";
import type { Occurrence, Trip, TripAway, Warning } from "./types";

const at = (id: string) => ({ params: { path: { id } } });
const atTrip = ({ date, id }: Trip) => ({ params: { path: { date, id } } });

/** The warnings that a write was refused with, if that is why. */
export function unconfirmed(error: unknown): Warning[] | null {
  const { code, warnings } = (error ?? {}) as { code?: string; warnings?: Warning[] };
  return code === "unconfirmed" ? (warnings ?? []) : null;
}

/** Null once it is saved. */
async function warningsOf(call: Parameters<typeof answer>[0]): Promise<Warning[] | null> {
  return unconfirmed((await call).error) ?? answer(call).then(() => null);
}

export function loadAgenda(from: LocalDate, to: LocalDate) {
  return answer(client.GET("/api/v1/agenda", { params: { query: { from, to } } }));
}

export function loadCalendar() {
  return answer(client.GET("/api/v1/calendar"));
}

export async function searchAppointments(q: string) {
  return (await answer(client.GET("/api/v1/appointments", { params: { query: { q, limit: 200 } } }))).items;
}

export function deleteAppointments(chosen: Occurrence[]) {
  const body = chosen.map(({ appointment_id, version }) => ({ id: appointment_id, version }));
  return answer(client.POST("/api/v1/appointments/delete", { body }));
}

export function pickPrimary(id: string) {
  return answer(client.POST("/api/v1/appointments/{id}/primary", at(id)));
}

export function inviteGuests(id: string, emails: string[]) {
  return answer(client.POST("/api/v1/appointments/{id}/guests", { ...at(id), body: { emails } }));
}

export function uninviteGuest(id: string, guest_id: string) {
  const params = { path: { id, guest_id } };
  return answer(client.DELETE("/api/v1/appointments/{id}/guests/{guest_id}", { params }));
}

export function answerInvitation(id: string, accept: boolean, confirm: boolean) {
  return warningsOf(client.PUT("/api/v1/appointments/{id}/reply", { ...at(id), body: { accept, confirm } }));
}

export function gatherFor(id: string) {
  return answer(client.POST("/api/v1/appointments/{id}/party", at(id)));
}

export function chooseOption(trip: Trip, option: string, pinned: boolean) {
  const body = { option, pinned };
  return answer(client.PUT("/api/v1/agenda/{date}/trips/{id}/choice", { ...atTrip(trip), body }));
}

export function clearChoice(trip: Trip) {
  return answer(client.DELETE("/api/v1/agenda/{date}/trips/{id}/choice", atTrip(trip)));
}

export function startTrip(trip: Trip) {
  return answer(client.POST("/api/v1/agenda/{date}/trips/{id}/start", atTrip(trip)));
}

export function loadEdits(query: PageQuery & { appointment_id?: string }) {
  return answer(client.GET("/api/v1/calendar/edits", { params: { query } }));
}

export function undoEdit(id: number) {
  return answer(client.POST("/api/v1/calendar/edits/{id}/undo", { params: { path: { id } } }));
}

export function answerPlace(name: string, point: Point | null) {
  const location = point && { lat: point.lat, lon: point.lon };
  return answer(client.PUT("/api/v1/calendar/places", { body: { name, location } }));
}

export async function loadTripOffers() {
  return (await answer(client.GET("/api/v1/calendar/trip-offers"))).items;
}

export function takeTrip(id: string, body: TripAway) {
  return warningsOf(client.POST("/api/v1/calendar/trip-offers/{id}", { ...at(id), body }));
}

export function importCalendar(file: File) {
  const headers = { "Content-Type": "text/calendar" };
  return answer(client.POST("/api/v1/calendar/import", { body: "", bodySerializer: () => file, headers }));
}

export function subscribe(url: string, name: string) {
  return answer(client.POST("/api/v1/calendar/subscriptions", { body: { url, name } }));
}

export function refreshSubscription(id: string) {
  return answer(client.POST("/api/v1/calendar/subscriptions/{id}/refresh", at(id)));
}

export function unsubscribe(id: string) {
  return answer(client.DELETE("/api/v1/calendar/subscriptions/{id}", at(id)));
}

export function publishFeed() {
  return answer(client.POST("/api/v1/calendar/feed"));
}

export function revokeFeed() {
  return answer(client.DELETE("/api/v1/calendar/feed"));
}
