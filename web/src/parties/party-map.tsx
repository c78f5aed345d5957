import { Flag, MapPin } from "lucide-preact";
import type { OwnTrip, Party, Point } from "../api/types";
import { t } from "../i18n";
import { pointsOf } from "../itinerary/itinerary-map";
import type { MapLine, MapMarker } from "../map/MapView";
import { PersonMarker, PlaceMarker } from "../map/Markers";
import { now } from "../time/clock";
import { personColour } from "../ui/Avatar";
import { Punctuality } from "./Punctuality";
import { isMe } from "./use-party";

/** A marker fades once its fix is this old. */
const STALE_MS = 5 * 60_000;

/** Keeps everything in view, stays where it was dragged, or follows one marker. */
export type Camera = "all" | "free" | { follow: string };

export interface CameraControl {
  camera: Camera;
  onCamera(camera: Camera): void;
}

/** Makes a list row a toggle that follows the marker `id`. */
export function followToggle(id: string, { camera, onCamera }: CameraControl) {
  const pressed = typeof camera === "object" && camera.follow === id;
  return { pressed, onClick: () => onCamera(pressed ? "all" : { follow: id }) };
}

export function colourOf(party: Party, userId: string): string {
  return personColour(party.members.findIndex((member) => member.user_id === userId));
}

export function markersOf(party: Party): MapMarker[] {
  const destination: MapMarker = {
    id: "destination",
    point: party.destination,
    anchor: "bottom",
    content: <PlaceMarker icon={Flag} label={party.destination_name ?? t.plan.destination} />,
  };
  const pins = party.map_pins.map(
    (pin): MapMarker => ({
      id: pin.id,
      point: pin,
      anchor: "bottom",
      content: <PlaceMarker icon={MapPin} label={pin.label} colour={colourOf(party, pin.user_id)} />,
    }),
  );
  return [destination, ...pins, ...peopleOf(party, party.status === "active")];
}

export function peopleOf(party: Party, withEtas: boolean): MapMarker[] {
  return party.members.flatMap((member, index): MapMarker[] => {
    const { user_id, username, location } = member;
    if (!location) return [];
    const stale = now.value - Date.parse(location.at) > STALE_MS;
    const content = (
      <PersonMarker name={username} colour={personColour(index)} stale={stale}>
        {withEtas && !member.arrived_at && <Punctuality {...member} />}
      </PersonMarker>
    );
    return [{ id: user_id, point: location, content }];
  });
}

/** The way ahead of each member, dotted to tell it from the trail behind. Mine shows even when it is hidden from the others. */
export function routesOf(party: Party, own: OwnTrip | undefined): MapLine[] {
  return party.members.flatMap(({ user_id, route }, index) => {
    const legs = (isMe(user_id) && own?.itinerary?.legs) || route;
    return legs.map(({ geometry }) => ({
      colour: personColour(index),
      points: pointsOf(geometry),
      dotted: true,
    }));
  });
}

export function trailsOf(party: Party): MapLine[] {
  return party.members.map(({ trail, location }, index) => ({
    colour: personColour(index),
    points: location ? [...trail, location] : [],
  }));
}

export function focusOf(party: Party, camera: Camera): Point[] | null {
  if (camera === "free") return null;
  const markers = markersOf(party);
  const followed = camera !== "all" && markers.find(({ id }) => id === camera.follow);
  return (followed ? [followed] : markers).map(({ point: { lat, lon } }) => ({ lat, lon }));
}
