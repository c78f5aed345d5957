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
  /** May be shown as one with others like it that it would cover. */
  clusters?: boolean;
  /** For a pointer only: offer the same in a list. */
  onClick?(): void;
}

export interface MapLine {
  colour: string;
  points: Point[];
  dotted?: boolean;
  /** Thin and pale, for what is not the main thing. */
  faint?: boolean;
  /** Small rings in its colour, such as stops. */
  dots?: Point[];
}

export interface MapProps {
  label: string;
  markers: MapMarker[];
  lines?: MapLine[];
  /** The camera moves to show these whenever they change. Null leaves it alone. */
  focus: Point[] | null;
  /** The share of the map left free on each side of the focus. */
  margin?: number;
  /** The zoom that the focus is not shown beyond. */
  closest?: number;
  /** On a page that scrolls, one finger and the wheel keep scrolling the page. */
  inScrollingPage?: boolean;
  onPick?(point: Point): void;
  onUserMove?(): void;
  /** Told the middle of the map whenever it comes to rest. */
  onRest?(centre: Point): void;
}

const MapCanvas = onDemand(async () => (await import("./MapCanvas")).MapCanvas);

export function MapView(props: MapProps) {
  return (
    <div class="map">
      <MapCanvas {...props} />
    </div>
  );
}
