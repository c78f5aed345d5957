import type { OwnTrip, Party } from "../api/types";
import { meSnapshots } from "../live/me";
import { useChannel } from "../live/use-live";
import { session } from "../session/session";
import { useLoaded } from "../ui/use-loaded";
import { partyCommands } from "./api";
import { type LiveParty, reduceLiveParty } from "./reducer";

export type PartyState = LiveParty | "loading" | "removed" | "missing";

/** The party, kept up to date for as long as the component is shown. */
export function useParty(id: string): PartyState {
  const state = useChannel(`party:${id}`, reduceLiveParty);
  if (state === "loading") return state;
  if (state === "refused") return "missing";
  // Having seen the party and then being refused means that we were removed while offline.
  return state === "withdrawn" || !ownMember(state) ? "removed" : state;
}

/** My trip, which the party's snapshot leaves out. Undefined while it loads, and once I need none. */
export function useOwnTrip(party: LiveParty): OwnTrip | undefined {
  const wanted = party.status === "active" && !ownMember(party)?.arrived_at;
  const load = async () => (wanted ? partyCommands(party.id).ownTrip() : undefined);
  const loaded = useLoaded(`${party.id} ${party.voidings ?? 0}`, load, meSnapshots.value);
  return wanted ? (party.ownTrip ?? loaded.data) : undefined;
}

export function isMe(userId: string): boolean {
  return userId === session.value?.userId;
}

export function ownMember(party: Party) {
  return party.members.find((member) => isMe(member.user_id));
}
