import "./avatar.css";

/** Each carries white text, and shows on light and dark maps. */
const COLOURS = [
  "#2f6fe4",
  "#8b46e0",
  "#0b8068",
  "#9a6700",
  "#cf2f7b",
  "#0e7c9e",
  "#5b7a12",
  "#c2410c",
] as const;

/** By place in the party, so that neighbours differ and everyone sees the same colours. */
export function personColour(index: number): string {
  return COLOURS[index % COLOURS.length] ?? COLOURS[0];
}

interface AvatarProps {
  name: string;
  colour?: string;
  online?: boolean;
}

export function Avatar({ name, colour = COLOURS[0], online }: AvatarProps) {
  return (
    <span class={online ? "avatar online" : "avatar"} style={{ backgroundColor: colour }} aria-hidden="true">
      {[...name][0]?.toUpperCase()}
    </span>
  );
}
