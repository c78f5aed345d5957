import { Flag, SquareParking } from "lucide-preact";
import type { Itinerary, Point } from "../api/types";
import type { MapLine, MapMarker } from "../map/MapView";
import { PlaceMarker } from "../map/Markers";
import { legColour } from "./colours";
import { LineBadge, MODE_ICONS } from "./LineBadge";

export function pointsOf(geometry: number[][]): Point[] {
  return geometry.map(([lon = 0, lat = 0]) => ({ lat, lon }));
}

export function destinationMarker(point: Point, name?: string | null): MapMarker {
  return { id: "destination", point, anchor: "bottom", content: <PlaceMarker icon={Flag} label={name} /> };
}

/** Spread it into a `MapView`. */
export function drawItinerary({ legs }: Itinerary, toName?: string | null) {
  const lines = legs.map(
    (leg): MapLine => ({
      colour: legColour(leg),
      points: pointsOf(leg.geometry),
      dotted: leg.mode === "walk" || leg.estimated,
      dots: leg.service ? [leg.from, ...leg.intermediate_stops.map(({ stop }) => stop), leg.to] : [leg.from],
    }),
  );
  const boardings = legs.flatMap(({ service, from }, index): MapMarker[] => {
    if (!service) return [];
    const content = (
      <div class="marker place">
        <LineBadge line={service} />
      </div>
    );
    return [{ id: `boarding-${index}`, point: from, anchor: "bottom", content }];
  });
  const handovers = legs.flatMap((leg, index): MapMarker[] => {
    if (!leg.parking && !leg.rental) return [];
    const content = (
      <PlaceMarker icon={leg.parking ? SquareParking : MODE_ICONS[leg.mode]} colour={legColour(leg)} />
    );
    return [{ id: `handover-${index}`, point: leg.parking ? leg.to : leg.from, anchor: "bottom", content }];
  });
  const end = legs.at(-1)?.to;
  return {
    lines,
    markers: end ? [destinationMarker(end, toName ?? end.name), ...boardings, ...handovers] : [],
    focus: lines.flatMap(({ points }) => points),
  };
}
