import { answer, client } from "../api/client";
import type { Means, Party, Point } from "../api/types";
import { forgetInvitation } from "../sign-in/pending-invitation";

export type Plan = Pick<Party, "name" | "destination" | "destination_name" | "arrive_by">;

export function createParty(body: Plan) {
  return answer(client.POST("/api/v1/parties", { body }));
}

export async function joinParty(pin: string) {
  const party = await answer(client.POST("/api/v1/parties/join", { body: { pin } }));
  forgetInvitation();
  return party;
}

/** What members can do to a party. The effects arrive on its channel. */
export function partyCommands(id: string) {
  const params = { path: { id } };
  return {
    change: (body: Partial<Plan>) => answer(client.PATCH("/api/v1/parties/{id}", { params, body })),
    renewPin: () => answer(client.POST("/api/v1/parties/{id}/pin", { params })),
    invite: (email: string) =>
      answer(client.POST("/api/v1/parties/{id}/invitations", { params, body: { email } })),
    handOver: (user_id: string) =>
      answer(client.POST("/api/v1/parties/{id}/leader", { params, body: { user_id } })),
    complete: () => answer(client.POST("/api/v1/parties/{id}/complete", { params })),
    cancel: () => answer(client.POST("/api/v1/parties/{id}/cancel", { params })),
    arrive: () => answer(client.POST("/api/v1/parties/{id}/arrive", { params })),
    leave: () => answer(client.POST("/api/v1/parties/{id}/leave", { params })),
    ownTrip: () => answer(client.GET("/api/v1/parties/{id}/trip", { params })),
    tripOptions: () => answer(client.GET("/api/v1/parties/{id}/trip/options", { params })),
    chooseTrip: (option: string) =>
      answer(client.PUT("/api/v1/parties/{id}/trip", { params, body: { option } })),
    setMeans: (body: Means) => answer(client.PUT("/api/v1/parties/{id}/trip/means", { params, body })),
    meetingPoints: () => answer(client.GET("/api/v1/parties/{id}/meeting-points", { params })),
    setPaused: (paused: boolean) =>
      answer(client.PUT("/api/v1/parties/{id}/sharing", { params, body: { paused } })),
    removeMember: (user_id: string) =>
      answer(client.DELETE("/api/v1/parties/{id}/members/{user_id}", { params: { path: { id, user_id } } })),
    dropMapPin: (point: Point, label: string) =>
      answer(client.POST("/api/v1/parties/{id}/map-pins", { params, body: { ...point, label } })),
    removeMapPin: (pin_id: string) =>
      answer(client.DELETE("/api/v1/parties/{id}/map-pins/{pin_id}", { params: { path: { id, pin_id } } })),
  };
}
