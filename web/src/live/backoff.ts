const FIRST_MS = 1_000;
const LONGEST_MS = 30_000;

/** Doubles with each failure. The jitter keeps clients from returning to a restarted server all at once. */
export function backoffMs(failures: number, random: () => number = Math.random): number {
  const ceiling = Math.min(LONGEST_MS, FIRST_MS * 2 ** failures);
  return (ceiling * (1 + random())) / 2;
}
