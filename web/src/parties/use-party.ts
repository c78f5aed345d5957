import type { Party } from "../api/types";
import { useChannel } from "../live/use-live";
import { session } from "../session/session";
import { reduceParty } from "./reducer";

export type PartyState = Party | "loading" | "removed" | "missing";

/** The party, kept up to date for as long as the component is shown. */
export function useParty(id: string): PartyState {
  const state = useChannel(`party:${id}`, reduceParty);
  if (state === "loading") return state;
  if (state === "refused") return "missing";
  // Having seen the party and then being refused means that we were removed while offline.
  return state === "withdrawn" || !ownMember(state) ? "removed" : state;
}

export function isMe(userId: string): boolean {
  return userId === session.value?.userId;
}

export function ownMember(party: Party) {
  return party.members.find((member) => isMe(member.user_id));
}
