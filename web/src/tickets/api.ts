import { answer, client } from "../api/client";
import { rewording } from "../api/problem";
import type { components } from "../api/schema";
import { w } from "./words";

type Schemas = components["schemas"];

export type Advice = Schemas["TicketAdvice"];
export type Catalogue = Schemas["TicketCatalogue"];
export type Operator = Schemas["TicketOperator"];
export type Terms = Schemas["TicketTerms"];
export type Ticket = Schemas["Ticket"];
export type TicketType = Schemas["TicketType"];
export type Validity = Schemas["Validity"];

/** As many as a person can hold. */
const MAX_TICKETS = 200;

const at = (id: string) => ({ params: { path: { id } } });

export async function loadTickets() {
  return (await answer(client.GET("/api/v1/me/tickets", { params: { query: { limit: MAX_TICKETS } } })))
    .items;
}

export function saveTicket(body: Schemas["NewTicket"], id?: string) {
  const saved = id
    ? answer(client.PUT("/api/v1/me/tickets/{id}", { ...at(id), body }))
    : answer(client.POST("/api/v1/me/tickets", { body }));
  return saved.catch(rewording("reference", w.wallet.looksLikeCard));
}

export function countRide(id: string) {
  return answer(client.POST("/api/v1/me/tickets/{id}/rides", at(id)));
}

export function removeTicket(id: string) {
  return answer(client.DELETE("/api/v1/me/tickets/{id}", at(id)));
}

export function loadAdvice(query: { from: string; to: string; operator_id?: string; rides_a_day?: number }) {
  return answer(client.GET("/api/v1/me/ticket-advice", { params: { query } }));
}

export function loadCatalogue() {
  return answer(client.GET("/api/v1/ticket-catalogue"));
}

export function saveOperator(body: Schemas["OperatorFields"], id?: string) {
  return id
    ? answer(client.PUT("/api/v1/ticket-operators/{id}", { ...at(id), body }))
    : answer(client.POST("/api/v1/ticket-operators", { body }));
}

export function removeOperator(id: string) {
  return answer(client.DELETE("/api/v1/ticket-operators/{id}", at(id)));
}

export function saveTicketType(body: Schemas["TicketTypeFields"], id?: string) {
  return id
    ? answer(client.PUT("/api/v1/ticket-types/{id}", { ...at(id), body }))
    : answer(client.POST("/api/v1/ticket-types", { body }));
}

export function removeTicketType(id: string) {
  return answer(client.DELETE("/api/v1/ticket-types/{id}", at(id)));
}
