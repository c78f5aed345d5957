import "./markers.css";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Avatar } from "../ui/Avatar";

interface PlaceMarkerProps {
  icon: LucideIcon;
  label?: string | null;
  /** The destination's colour when left out. */
  colour?: string;
}

/** Anchor it at the bottom. */
export function PlaceMarker({ icon: Icon, label, colour }: PlaceMarkerProps) {
  return (
    <div class={colour ? "marker place" : "marker place destination"}>
      {label && <span class="marker-label">{label}</span>}
      <span class="marker-drop" style={{ backgroundColor: colour }}>
        <Icon />
      </span>
    </div>
  );
}

interface PersonMarkerProps {
  name: string;
  colour: string;
  stale: boolean;
  /** Under the name. */
  children?: ComponentChildren;
}

export function PersonMarker({ name, colour, stale, children }: PersonMarkerProps) {
  return (
    <div class={stale ? "marker person stale" : "marker person"}>
      <Avatar name={name} colour={colour} />
      <span class="marker-label">
        {name}
        {children}
      </span>
    </div>
  );
}

export function DotMarker({ text }: { text?: string }) {
  return <div class="marker dot">{text}</div>;
}
