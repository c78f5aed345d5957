import type { APIResponse } from "@playwright/test";
import { DESTINATION, type Person } from "./person";

export const BEACON_UUID = "f7826da6-4fa2-4e98-8024-bc5b71e0893e";

export function basicAuth(username: string, password: string) {
  return { Authorization: `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}` };
}

/** Adds a device, and returns a way to report through it that a beacon was heard. */
export async function addReceiver(
  person: Person,
  name: string,
): Promise<(minor: number) => Promise<APIResponse>> {
  await person.addDevice("Your own script", { Name: name });
  const url = await person.shown("Send beacon pings to");
  const headers = basicAuth(await person.shown("Username"), await person.shown("Password"));
  await person.press("Done");
  return (minor) => {
    const ping = { uuid: BEACON_UUID, major: 1, minor, ...DESTINATION, at: new Date().toISOString() };
    return person.page.request.post(url, { headers, data: [ping] });
  };
}
