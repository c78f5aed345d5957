import type { Leg, Line } from "../api/types";

const UNCOLOURED_LINE = "#2f6fe4";
const MODE_COLOURS: Record<Leg["mode"], string> = {
  walk: "#6f837c",
  bike: "#0b9a78",
  scooter: "#0b9a78",
  car: "#8b46e0",
  motorbike: "#8b46e0",
  taxi: "#b97d00",
  transit: UNCOLOURED_LINE,
};
/** Where black and white stand out equally. */
const MIDDLE_LUMINANCE = 0.179;

export function lineColour({ color }: Pick<Line, "color">): string {
  // White is what GTFS takes when a feed names no colour, and it would vanish on the map.
  return color && /^#(?!f{6})[\da-f]{6}$/i.test(color) ? color : UNCOLOURED_LINE;
}

export function legColour({ mode, service }: Leg): string {
  return service ? lineColour(service) : MODE_COLOURS[mode];
}

/** Black or white. Feeds' own text colours are too often unreadable. */
export function inkOn(colour: string): string {
  const channel = (at: number) => {
    const share = Number.parseInt(colour.slice(at, at + 2), 16) / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  };
  const luminance = 0.2126 * channel(1) + 0.7152 * channel(3) + 0.0722 * channel(5);
  return luminance > MIDDLE_LUMINANCE ? "#000000" : "#ffffff";
}
