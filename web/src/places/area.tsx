import type { Area } from "../app/areas";
import { SavedPlaces } from "./SavedPlaces";

export const area: Area = { homeCards: [{ order: 50, Card: SavedPlaces }] };
