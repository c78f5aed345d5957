import { useEffect, useState } from "preact/hooks";
import type { Party } from "../api/types";
import { socket } from "../live/connection";
import { session } from "../session/session";
import { reduceParty } from "./reducer";

export type PartyState = Party | "loading" | "removed" | "missing";

/** The party, kept up to date for as long as the component is shown. */
export function useParty(id: string): PartyState {
  const [state, setState] = useState<PartyState>("loading");
  const live = socket.value;

  useEffect(() => {
    setState("loading");
    return live?.subscribe(`party:${id}`, {
      snapshot: (data) => setState(data as Party),
      update: (update) => setState((old) => (typeof old === "string" ? old : reduceParty(old, update))),
      // Having seen the party and then being refused means that we were removed while offline.
      closed: () => setState((old) => (old === "loading" ? "missing" : "removed")),
    });
  }, [live, id]);

  return typeof state !== "string" && !ownMember(state) ? "removed" : state;
}

export function isMe(userId: string): boolean {
  return userId === session.value?.userId;
}

export function ownMember(party: Party) {
  return party.members.find((member) => isMe(member.user_id));
}
