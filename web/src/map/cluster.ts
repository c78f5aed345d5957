export interface OnScreen {
  x: number;
  y: number;
}

/** About the size of a marker with an icon and a number. */
const ACROSS_PX = 52;
const DOWN_PX = 26;

/** Each item joins the first earlier one that it would cover, and which leads a group. */
export function cluster<Item>(items: Item[], placeOf: (item: Item) => OnScreen): [Item, ...Item[]][] {
  const groups: (OnScreen & { members: [Item, ...Item[]] })[] = [];
  for (const item of items) {
    const { x, y } = placeOf(item);
    const covered = groups.find(
      (group) => Math.abs(group.x - x) < ACROSS_PX && Math.abs(group.y - y) < DOWN_PX,
    );
    if (covered) covered.members.push(item);
    else groups.push({ x, y, members: [item] });
  }
  return groups.map(({ members }) => members);
}
