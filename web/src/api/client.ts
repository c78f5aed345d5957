import createClient from "openapi-fetch";
import { endSession, session } from "../session/session";
import { Problem } from "./problem";
import type { paths } from "./schema";
import { Transport } from "./transport";

const transport = new Transport();

async function sendAsUser(request: Request): Promise<Response> {
  const token = session.peek()?.token;
  if (token) request.headers.set("Authorization", `Bearer ${token}`);
  const response = await transport.send(request);
  // A late answer to an earlier sign-in says nothing about the present one.
  if (response.status === 401 && token && token === session.peek()?.token) endSession();
  return response;
}

export const client = createClient<paths>({ fetch: sendAsUser });

/** For the ways of signing in, where a 401 says nothing about whoever is signed in already. */
export const anonymousClient = createClient<paths>({ fetch: (request) => transport.send(request) });

/** The body of a successful answer; any other is thrown as a `Problem`. */
export async function answer<T>(
  call: Promise<{ data?: T; error?: unknown; response: Response }>,
): Promise<T> {
  const { data, error, response } = await call;
  if (!response.ok) throw Problem.fromResponse(response.status, error);
  return data as T;
}
