import { answer, client } from "../api/client";
import type { Period } from "./range";

export const EXPORT_FORMATS = ["gpx", "geojson", "csv"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The longest period that the server draws a track for. */
export const MAX_TRACK_DAYS = 93;

export function loadStats(query: Period) {
  return answer(client.GET("/api/v1/me/stats", { params: { query } }));
}

export function loadTrack(query: Period) {
  return answer(client.GET("/api/v1/me/track", { params: { query } }));
}

export function exportLocations(format: ExportFormat, period: Period): Promise<Blob> {
  const params = { query: { format, ...period } };
  return answer(client.GET("/api/v1/me/locations/export", { params, parseAs: "blob" }));
}

export function importGpx(file: File) {
  return answer(
    client.POST("/api/v1/me/locations/import", {
      body: "",
      // The file's own bytes go up, as its XML declaration names their encoding.
      bodySerializer: () => file,
      headers: { "Content-Type": "application/gpx+xml" },
    }),
  );
}
