export interface Extent {
  from: number;
  to: number;
}

/** Sets what overlaps side by side. `lanes` is the number that its cluster of overlaps needs. */
export function inLanes<Item extends Extent>(items: Item[]): (Item & { lane: number; lanes: number })[] {
  const clusters: { ends: number[]; members: (Item & { lane: number })[] }[] = [];
  for (const item of items.toSorted((a, b) => a.from - b.from || b.to - a.to)) {
    let cluster = clusters.at(-1);
    if (!cluster?.ends.some((end) => end > item.from)) {
      cluster = { ends: [], members: [] };
      clusters.push(cluster);
    }
    const free = cluster.ends.findIndex((end) => end <= item.from);
    const lane = free < 0 ? cluster.ends.length : free;
    cluster.ends[lane] = item.to;
    cluster.members.push({ ...item, lane });
  }
  return clusters.flatMap(({ ends, members }) =>
    members.map((member) => ({ ...member, lanes: ends.length })),
  );
}
