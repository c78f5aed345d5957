import { answer, client } from "../api/client";
import type { components } from "../api/schema";

export type HabitWeek = components["schemas"]["HabitWeek"];

export function loadHabits(week: string) {
  return answer(client.GET("/api/v1/me/habits", { params: { query: { week } } }));
}

export function switchHabits(on: boolean) {
  return answer(client.PUT("/api/v1/me/habits", { body: { on } }));
}
