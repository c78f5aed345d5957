import "./bus.css";
import { BusFront } from "lucide-preact";
import type { Line, Point } from "../api/types";
import { inkOn, lineColour } from "../itinerary/colours";
import { pointsOf } from "../itinerary/itinerary-map";
import type { MapLine, MapMarker } from "../map/MapView";
import type { RouteDetails } from "./types";

const NO_ROUTE_COLOUR = "#5f6b67";

export function routeLines({ line, shapes, directions }: RouteDetails, faint = false): MapLine[] {
  return shapes.map((shape, index) => ({
    colour: lineColour(line),
    points: pointsOf(shape),
    dots: faint ? undefined : directions[index]?.stops,
    faint,
  }));
}

interface MarkedBus {
  id: string;
  point: Point;
  line: Line | undefined;
  label?: string;
  silent?: boolean;
}

export function busMarker({ id, point, line, label, silent }: MarkedBus): MapMarker {
  const colour = line && !silent ? lineColour(line) : NO_ROUTE_COLOUR;
  const content = (
    <div
      class={silent ? "marker bus silent" : "marker bus"}
      style={{ backgroundColor: colour, color: inkOn(colour) }}
    >
      <BusFront />
      {label}
    </div>
  );
  return { id: `bus-${id}`, point, content };
}
