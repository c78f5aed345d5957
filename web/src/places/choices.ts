import { BusFront, Crosshair, History, House, type LucideIcon, MapPin, Signpost, Star } from "lucide-preact";
import type { Place, Suggestion } from "../api/types";
import { t } from "../i18n";
import { overview } from "../live/me";
import { formatPoint, parsePoint } from "../map/geo";
import { facts } from "../ui/List";
import { travel } from "./travel";

const MAX_OWN_CHOICES = 6;

export interface PlaceChoice {
  icon: LucideIcon;
  place: Place;
  detail?: string;
}

/** Home and the saved places, each under its label. */
export function savedChoices(): PlaceChoice[] {
  const home = overview.value?.account.home;
  const saved = (travel.value?.places ?? []).map(({ label, place }) => ({
    icon: Star,
    place: { ...place, name: label },
    detail: place.name === label ? undefined : place.name,
  }));
  return home ? [{ icon: House, place: { ...home, name: t.places.home } }, ...saved] : saved;
}

const folded = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** What `text` may mean: typed coordinates, then my own places, then the server's. */
export function choicesFor(text: string, suggestions: Suggestion[]): PlaceChoice[] {
  const point = parsePoint(text);
  if (point) return [{ icon: Crosshair, place: { ...point, name: formatPoint(point) } }];
  const recent = text ? [] : (travel.value?.recent ?? []).map(({ to }) => ({ icon: History, place: to }));
  const own = [...savedChoices(), ...recent]
    .filter(({ place }, index, all) => all.findIndex((other) => other.place.name === place.name) === index)
    .filter(({ place }) => folded(place.name).includes(folded(text)));
  const suggested = suggestions.map(({ kind, detail, ...place }) => ({
    icon: place.stop_id ? BusFront : kind === "street" ? Signpost : MapPin,
    place,
    detail: facts(place.stop_id && t.places.stop, detail),
  }));
  return [...own.slice(0, MAX_OWN_CHOICES), ...suggested];
}
