import "./map-screen.css";
import { ChevronDown, ChevronUp } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";

interface MapScreenProps {
  /** Above the map on a phone, and above the panel on a desktop. */
  top?: ComponentChildren;
  /** A `MapView`, and any `.map-buttons` over it. */
  map: ComponentChildren;
  /** Starts with the panel raised, where it matters more than the map. */
  tall?: boolean;
  /** The panel scrolls back to its start when this changes. */
  view?: string;
  children: ComponentChildren;
}

/** A whole screen: a map, with a panel below it on a phone and beside it on a desktop. */
export function MapScreen({ top, map, tall = false, view, children }: MapScreenProps) {
  const [expanded, setExpanded] = useState(tall);
  return (
    <div class={expanded ? "map-screen expanded" : "map-screen"}>
      {top && <div class="screen-top">{top}</div>}
      <div class="screen-panel">
        <button
          type="button"
          class="panel-handle"
          aria-label={t.party.expand}
          aria-expanded={expanded}
          onClick={() => setExpanded(!expanded)}
        >
          {expanded ? <ChevronDown aria-hidden /> : <ChevronUp aria-hidden />}
        </button>
        <div key={view} class="panel-body stack">
          {children}
        </div>
      </div>
      <div class="screen-map">{map}</div>
    </div>
  );
}
