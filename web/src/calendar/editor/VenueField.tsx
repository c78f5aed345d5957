import { MapPin } from "lucide-preact";
import type { Place } from "../../api/types";
import { PlaceField } from "../../places/PlaceField";
import type { Venue } from "../types";

/** Null while it is not on the map. */
export function placeOf(venue: Venue | null): Place | null {
  const { name, lat, lon } = venue ?? {};
  return typeof lat === "number" && typeof lon === "number" ? { name: name ?? "", lat, lon } : null;
}

interface VenueFieldProps {
  label: string;
  value: Venue | null;
  required?: boolean;
  onChange(venue: Venue | null): void;
}

/** A place from the suggestions, or any name, which the server then looks for. */
export function VenueField({ value, onChange, ...field }: VenueFieldProps) {
  return (
    <PlaceField
      {...field}
      noHere
      icon={MapPin}
      value={placeOf(value)}
      freeText={{ text: value?.name ?? "", onType: (name) => onChange(name.trim() ? { name } : null) }}
      onChange={({ name, lat, lon }) => onChange({ name, lat, lon })}
    />
  );
}
