import { answer, client } from "../api/client";
import type { ParkedVehicle, ParkingPreferences, Point } from "../api/types";
import type { PageQuery } from "../ui/use-paged";

/** A vehicle and the time that it stays. Without times, an hour from now. */
export interface Visit {
  vehicle: ParkedVehicle;
  from?: string;
  to?: string;
}

export const USUAL_RADIUS_M = 3_000;

export function loadCarParks({ lat, lon }: Point, wishes: ParkingPreferences, visit: Visit, limit: number) {
  const query = {
    lat,
    lon,
    radius_m: wishes.radius_m ?? USUAL_RADIUS_M,
    max_price: wishes.max_price ?? undefined,
    min_available: wishes.min_available ?? undefined,
    ev_charging: wishes.ev_charging,
    ...visit,
    limit,
  };
  return answer(client.GET("/api/v1/car-parks", { params: { query } }));
}

export function loadCarPark(id: string, query: Visit) {
  return answer(client.GET("/api/v1/car-parks/{id}", { params: { path: { id }, query } }));
}

export function loadMyParking() {
  return answer(client.GET("/api/v1/me/parking"));
}

export function savePreferences(body: ParkingPreferences) {
  return answer(client.PUT("/api/v1/me/parking", { body }));
}

export function setFavourite(id: string, favourite: boolean) {
  const options = { params: { path: { id } } };
  const path = "/api/v1/me/parking/favourites/{id}";
  return answer(favourite ? client.PUT(path, options) : client.DELETE(path, options));
}

export function loadSites(query: PageQuery) {
  return answer(client.GET("/api/v1/car-park-sites", { params: { query } }));
}

export function importSites(file: File, query: { replace: boolean; currency?: string; time_zone?: string }) {
  return answer(
    client.POST("/api/v1/car-parks/import", {
      params: { query },
      body: "",
      // The file's own bytes go up, as the server works out their encoding.
      bodySerializer: () => file,
      headers: { "Content-Type": "text/csv" },
    }),
  );
}

export function reportFreeLots(id: string, body: { vehicle: ParkedVehicle; available: number }) {
  return answer(client.POST("/api/v1/car-parks/{id}/availability", { params: { path: { id } }, body }));
}

export function removeSite(id: string) {
  return answer(client.DELETE("/api/v1/car-parks/{id}", { params: { path: { id } } }));
}
