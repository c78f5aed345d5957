import type { RouteDirection } from "../../bus/types";

export interface Stretch {
  spacing: "bunched" | "gap";
  fromM: number;
  toM: number;
}

/** From each badly spaced bus to the one ahead. On a loop, the leader's runs off the end and in at the start. */
export function unevenStretches({ buses, is_loop, length_m }: RouteDirection): Stretch[] {
  return buses.flatMap(({ spacing, along_m: fromM }, index): Stretch[] => {
    const ahead = index > 0 || is_loop ? buses.at(index - 1) : undefined;
    if (spacing === "normal" || !ahead) return [];
    if (index > 0) return [{ spacing, fromM, toM: ahead.along_m }];
    return [
      { spacing, fromM, toM: length_m },
      { spacing, fromM: 0, toM: ahead.along_m },
    ];
  });
}
