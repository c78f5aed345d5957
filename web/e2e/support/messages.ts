import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import PostalMime from "postal-mime";
import { serveOnLoopback } from "./loopback";

export const VERIFY_LINK = /http\S+\/verify#\S+/;
export const RESET_LINK = /http\S+\/reset-password#\S+/;
export const CODE = /(?<=code is )\d+/;

/** Takes text messages as Twilio does, and lists those for a number at `/?to=`. */
export async function startSmsService() {
  const sent: URLSearchParams[] = [];
  const service = await serveOnLoopback(({ url, form }) => {
    const to = url.searchParams.get("to");
    if (to) return { json: sent.filter((sms) => sms.get("To") === to).map((sms) => sms.get("Body")) };
    sent.push(form);
    return { status: 201, json: { sid: `SM${sent.length}` } };
  });
  const settings = `sms_url = "${service.url.replace("//", "//ACtest:secret@")}"\nsms_from = "+15005550006"`;
  return { ...service, settings };
}

/** Waits for a mail to this address that holds a match, and gives the match. */
export function mailed(
  address: string,
  wanted: RegExp,
  dataDir = process.env.WAYMEET_E2E_DATA_DIR ?? "",
): Promise<string> {
  const outbox = join(dataDir, "outbox");
  return firstMatch(wanted, async () => {
    const names = (await readdir(outbox).catch(() => [])).filter((name) => name.endsWith(".eml"));
    const mails = await Promise.all(
      names.map(async (name) => PostalMime.parse(await readFile(join(outbox, name)))),
    );
    return mails.filter(({ to }) => to?.[0]?.address === address).map(({ text }) => text ?? "");
  });
}

export function texted(number: string, wanted: RegExp): Promise<string> {
  const url = `${process.env.WAYMEET_E2E_SMS_URL}/?to=${encodeURIComponent(number)}`;
  return firstMatch(wanted, async () => (await fetch(url)).json());
}

async function firstMatch(wanted: RegExp, messages: () => Promise<string[]>): Promise<string> {
  const received = async () => (await messages()).join("\n");
  await expect.poll(received).toMatch(wanted);
  return wanted.exec(await received())?.[0] ?? "";
}
