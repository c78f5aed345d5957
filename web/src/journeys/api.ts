import { anonymousClient, answer, client } from "../api/client";
import type { Means, Place } from "../api/types";
import { currentPosition } from "../location/current-position";
import type { Search } from "./search-link";

const GONE = 410;

export async function searchJourneys({ from, to, ...rest }: Search & { to: Place }, means: Means) {
  const endpoint = ({ lat, lon, stop_id }: Omit<Place, "name">) => (stop_id ? { stop_id } : { lat, lon });
  const body = { ...rest, ...means, from: endpoint(from ?? (await currentPosition())), to: endpoint(to) };
  return answer(client.POST("/api/v1/journeys/search", { body }));
}

export function startJourney(option: string, destination_name: string | null | undefined) {
  return answer(client.POST("/api/v1/me/journey", { body: { option, destination_name } }));
}

export function endJourney() {
  return answer(client.DELETE("/api/v1/me/journey"));
}

export function shareJourney(expires_in_min: number | null) {
  return answer(client.POST("/api/v1/me/journey/link", { body: { expires_in_min } }));
}

export function revokeJourneyLink() {
  return answer(client.DELETE("/api/v1/me/journey/link"));
}

/** Null when the link is wrong, expired or revoked. */
export async function loadSharedJourney(token: string) {
  // Anything else is no token of ours, and may not even fit in a header.
  if (!/^[!-~]+$/.test(token)) return null;
  const call = anonymousClient.GET("/api/v1/shared-journey", {
    headers: { Authorization: `Bearer ${token}` },
  });
  return (await call).response.status === GONE ? null : answer(call);
}
