export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export type Shift = [across: number, down: number];

const STEP_PX = 16;
const RINGS = 8;
/** Sideways and downwards first, as pins stand above their points. */
const TURNS = [0, 6, 3, 1, 5, 2, 4, 11, 7, 10, 8, 9].map((twelfth) => (twelfth * Math.PI) / 6);

const SHIFTS: Shift[] = [
  [0, 0],
  ...Array.from({ length: RINGS }, (_, ring) => (ring + 1) * STEP_PX).flatMap((radius) =>
    TURNS.map((turn): Shift => [Math.round(radius * Math.cos(turn)), Math.round(radius * Math.sin(turn))]),
  ),
];

export function shifted({ left, top, right, bottom }: Box, [across, down]: Shift): Box {
  return { left: left + across, right: right + across, top: top + down, bottom: bottom + down };
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** The least shift that clears each box of those before it. One with no room nearby stays where it is. */
export function spread(boxes: Box[]): Shift[] {
  const placed: Box[] = [];
  return boxes.map((box) => {
    const shift = SHIFTS.find((tried) => !placed.some((other) => overlap(shifted(box, tried), other))) ?? [
      0, 0,
    ];
    placed.push(shifted(box, shift));
    return shift;
  });
}
