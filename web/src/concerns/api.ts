import { answer, client } from "../api/client";
import type { NewConcern } from "../api/types";

const PAGE_SIZE = 1_000;
const MAX_PAGES = 20;

async function everyPage<Item>(
  load: (query: { limit: number; after?: string }) => Promise<{ items: Item[]; next?: string | null }>,
): Promise<Item[]> {
  const all: Item[] = [];
  let after: string | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const { items, next } = await load({ limit: PAGE_SIZE, after });
    all.push(...items);
    if (!next) break;
    after = next;
  }
  return all;
}

export function loadConcerns() {
  return everyPage((query) => answer(client.GET("/api/v1/concerns", { params: { query } })));
}

export function loadLines() {
  return everyPage((query) => answer(client.GET("/api/v1/routes", { params: { query } })));
}

export function switchConcern(id: string, on: boolean) {
  return answer(client.PUT("/api/v1/me/concerns", { body: { id, on } }));
}

export function saveConcern(body: NewConcern, id?: string) {
  return id
    ? answer(client.PUT("/api/v1/concerns/{id}", { params: { path: { id } }, body }))
    : answer(client.POST("/api/v1/concerns", { body }));
}

export function withdrawConcern(id: string) {
  return answer(client.DELETE("/api/v1/concerns/{id}", { params: { path: { id } } }));
}

export function loadAlternatives() {
  return answer(client.GET("/api/v1/me/journey/alternatives"));
}
