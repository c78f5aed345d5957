import "./map.css";
import type { ComponentChildren } from "preact";
import type { Point } from "../api/types";
import { onDemand } from "../ui/on-demand";

export interface MapMarker {
  id: string;
  point: Point;
  /** The part of the content that sits on the point. */
  anchor?: "center" | "bottom";
  content: ComponentChildren;
}

export interface MapLine {
  colour: string;
  points: Point[];
}

export interface MapProps {
  label: string;
  markers: MapMarker[];
  lines?: MapLine[];
  /** The camera moves to show these whenever they change. Null leaves it alone. */
  focus: Point[] | null;
  /** The share of the map left free on each side of the focus. */
  margin?: number;
  /** On a page that scrolls, one finger and the wheel keep scrolling the page. */
  inScrollingPage?: boolean;
  onPick?(point: Point): void;
  onUserMove?(): void;
}

const MapCanvas = onDemand(async () => (await import("./MapCanvas")).MapCanvas);

export function MapView(props: MapProps) {
  return (
    <div class="map">
      <MapCanvas {...props} />
    </div>
  );
}
