import { signal } from "@preact/signals";
import { answer, client } from "../api/client";
import type { Means, Place, Point, Travel } from "../api/types";
import { backoffMs } from "../live/backoff";
import { meSnapshots, onMeUpdate } from "../live/me";
import { session } from "../session/session";

/** My saved places, recent journeys and usual means. Null until loaded. */
export const travel = signal<Travel | null>(null);

export function followTravel(): void {
  let changes = 0;
  const set = (value: Travel | null) => {
    changes++;
    travel.value = value;
  };
  onMeUpdate("travel", set);
  session.subscribe(() => set(null));
  function load(failures: number) {
    const askedAt = changes;
    const isCurrent = () => askedAt === changes;
    answer(client.GET("/api/v1/me/travel")).then(
      (loaded) => isCurrent() && set(loaded),
      () => setTimeout(() => isCurrent() && load(failures + 1), backoffMs(failures)),
    );
  }
  meSnapshots.subscribe((count) => count > 0 && load(0));
}

export async function suggestPlaces(q: string, near: Point | null | undefined) {
  const query = { q, lat: near?.lat, lon: near?.lon };
  return (await answer(client.GET("/api/v1/places", { params: { query } }))).places;
}

export function savePlace(label: string, place: Place, id?: string) {
  const body = { label, place };
  return id
    ? answer(client.PUT("/api/v1/me/places/{id}", { params: { path: { id } }, body }))
    : answer(client.POST("/api/v1/me/places", { body }));
}

export function removePlace(id: string) {
  return answer(client.DELETE("/api/v1/me/places/{id}", { params: { path: { id } } }));
}

export function rememberJourney(from: Place | null, to: Place) {
  return answer(client.POST("/api/v1/me/recent-journeys", { body: { from, to } }));
}

export function clearRecentJourneys() {
  return answer(client.DELETE("/api/v1/me/recent-journeys"));
}

export function setUsualMeans(body: Means) {
  return answer(client.PUT("/api/v1/me/travel/means", { body }));
}
