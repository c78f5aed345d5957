import { answer, client } from "../api/client";
import type { components } from "../api/schema";

export type BreakRule = components["schemas"]["BreakRule"];
export type ModeLimit = components["schemas"]["ModeLimit"];
export type Preferences = components["schemas"]["PlanPreferences"];
export type Tag = components["schemas"]["Tag"];

export const MAX_EARLY_MIN = 240;

export function loadPreferences() {
  return answer(client.GET("/api/v1/me/plan-preferences"));
}

export function savePreferences(body: Preferences) {
  return answer(client.PUT("/api/v1/me/plan-preferences", { body }));
}

export async function loadBreaks() {
  return (await answer(client.GET("/api/v1/me/breaks"))).items;
}

export function saveBreaks(body: BreakRule[]) {
  return answer(client.PUT("/api/v1/me/breaks", { body }));
}

export async function loadTags() {
  return (await answer(client.GET("/api/v1/me/tags"))).items;
}

export function saveTags(body: Tag[]) {
  return answer(client.PUT("/api/v1/me/tags", { body }));
}
