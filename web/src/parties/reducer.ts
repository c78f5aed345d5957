import type { Member, MemberLocation, OwnTrip, Party } from "../api/types";
import type { Update } from "../live/frames";
import { distanceM } from "../map/geo";

// The server's rules for a trail, so that a live one matches the next snapshot.
const TRAIL_POINTS = 20;
const TRAIL_SPACING_M = 15;

/** Applies one update from a party's channel. */
export function reduceParty(party: Party, { kind, data }: Update): Party {
  if (kind === "location") {
    const { user_id, ...location } = data as MemberLocation & { user_id: string };
    return changeMember(party, user_id, (member) => move(member, location));
  }
  if (kind === "trip" || kind === "eta") {
    const news = data as Partial<Member> & { user_id: string };
    return changeMember(party, news.user_id, (member) => ({ ...member, ...news }));
  }
  if (kind === "presence") {
    const { user_id, connected } = data as Pick<Member, "user_id" | "connected">;
    return changeMember(party, user_id, (member) => ({ ...member, connected }));
  }
  const carried = data as Partial<Party> | null;
  return carried?.id === party.id && carried.members ? (carried as Party) : party;
}

export interface LiveParty extends Party {
  /** The last that was pushed, unless it has been voided since. */
  ownTrip?: OwnTrip;
  /** Counts the updates after which an earlier trip no longer holds. */
  voidings?: number;
}

/** Keeps my own trip beside the party, whose updates do not carry it. */
export function reduceLiveParty(party: LiveParty, update: Update): LiveParty {
  const { ownTrip, voidings = 0 } = party;
  const next = reduceParty(party, update);
  if (update.kind === "own_trip") return { ...next, ownTrip: update.data as OwnTrip };
  if (["changed", "paused"].includes(update.kind))
    return { ...next, ownTrip: undefined, voidings: voidings + 1 };
  return { ...next, ownTrip, voidings };
}

function changeMember(party: Party, userId: string, change: (member: Member) => Member): Party {
  return {
    ...party,
    members: party.members.map((member) => (member.user_id === userId ? change(member) : member)),
  };
}

function move(member: Member, location: MemberLocation): Member {
  const { location: previous, trail, paused } = member;
  if (paused || (previous && Date.parse(location.at) < Date.parse(previous.at))) return member;
  const last = trail.at(-1);
  const grows = previous && (!last || distanceM(last, previous) >= TRAIL_SPACING_M);
  return { ...member, location, trail: grows ? [...trail, previous].slice(-TRAIL_POINTS) : trail };
}
