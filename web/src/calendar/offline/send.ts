import { answer, client } from "../../api/client";
import { timeZone } from "../../live/me";
import { unconfirmed } from "../api";
import { bodyOf } from "../draft";
import type { Edit, Obstacle } from "./edit";

const NOT_FOUND = 404;

function request({ key, was: { id, version }, draft, scope, isNew, confirm }: Edit) {
  const [headers, path] = [{ "Idempotency-Key": key }, { id }];
  if (!draft)
    return client.DELETE("/api/v1/appointments/{id}", {
      headers,
      params: { path, query: { version, scope } },
    });
  const body = { ...bodyOf(draft, timeZone.peek()), confirm };
  return isNew
    ? client.POST("/api/v1/appointments", { headers, body: { ...body, id } })
    : client.PUT("/api/v1/appointments/{id}", {
        headers,
        params: { path },
        body: { ...body, version, scope },
      });
}

/** Gives the version that the edit made, or what stands in its way. Other refusals are thrown. */
export async function send(edit: Edit): Promise<number | Obstacle> {
  const next = edit.was.version + 1;
  const gone = edit.draft ? ({ kind: "gone" } as const) : next;
  const call: Promise<{ data?: { version: number }; error?: unknown; response: Response }> = request(edit);
  const { error, response } = await call;

  const warnings = unconfirmed(error);
  if (warnings) return { kind: "warnings", warnings };
  if (response.status === NOT_FOUND && !edit.isNew) return gone;
  if ((error as { code?: string } | undefined)?.code === "stale") {
    const present = client.GET("/api/v1/appointments/{id}", { params: { path: { id: edit.was.id } } });
    if ((await present).response.status === NOT_FOUND) return gone;
    return { kind: "conflict", theirs: await answer(present) };
  }
  // A retry is told the present version, which may be that of someone else's later edit.
  return Math.min((await answer(call))?.version ?? next, next);
}
