import type { LucideIcon } from "lucide-preact";
import type { FunctionComponent } from "preact";
import type {
  ActiveJourney,
  Itinerary,
  JourneyOption,
  Journeys,
  Means,
  Party,
  Role,
  Stop,
} from "../api/types";
import type { SearchControl } from "../journeys/SearchControls";

export interface NavigationEntry {
  href: string;
  icon: LucideIcon;
  label: string;
  /** Lowest first. Home is 0, Go 10, Parties 30, Notices 50 and Account 90. */
  order: number;
  /** A tab of its own on a phone. The others are under "More". */
  primary?: boolean;
  /** Shown only to those who have one of these. */
  roles?: Role[];
  /** For a part that not every server has. */
  shown?(): boolean;
  /** Other paths, with all below them, on which this is the current entry. */
  covers?: string[];
}

/** The places on other screens where an area may add something, and what it is told there. */
interface SlotProps {
  /** Inside the button that stands for an option, so nothing that can be pressed. */
  itinerarySummary: { itinerary: Itinerary & Partial<JourneyOption> };
  itineraryDetails: { itinerary: Itinerary & Partial<JourneyOption> };
  aboveOptions: SearchControl & { means: Means };
  belowOptions: { journeys: Journeys };
  activeJourney: { journey: ActiveJourney };
  party: { party: Party };
  stop: { stop: Stop };
}

/** What the `area.tsx` of a folder exports as `area`. It is part of the first download, so keep it small. */
export interface Area {
  /** By path pattern, for those who are signed in. */
  routes?: Record<string, FunctionComponent>;
  /** By exact path. The same whether or not anyone is signed in, and undisturbed when that changes. */
  publicPages?: Record<string, FunctionComponent>;
  navigation?: NavigationEntry[];
  /** Lowest first. The active journey is 10, parties 30 and saved places 50. */
  homeCards?: { order: number; Card: FunctionComponent }[];
  /** Each is shown at `/admin/NAME`. */
  adminTabs?: { name: string; label: string; Tab: FunctionComponent }[];
  slots?: { [Name in keyof SlotProps]?: FunctionComponent<SlotProps[Name]> };
}

const declared = import.meta.glob<Area>("../*/area.tsx", { eager: true, import: "area" });

export const AREAS = Object.values(declared);

export function inOrder<T extends { order: number }>(pick: (area: Area) => T[] | undefined): T[] {
  return AREAS.flatMap((area) => pick(area) ?? []).sort((a, b) => a.order - b.order);
}

export function Slot<Name extends keyof SlotProps>({ name, props }: { name: Name; props: SlotProps[Name] }) {
  return Object.entries(declared).map(([folder, { slots }]) => {
    const Addition = slots?.[name] as FunctionComponent<SlotProps[Name]> | undefined;
    return Addition && <Addition key={folder} {...props} />;
  });
}
