import { Stored } from "../session/stored";
import { en } from "./en";
import { bestLanguage, type Language } from "./languages";

/** The shape that every translation has. */
export type Messages = typeof en;

const CATALOGUES: Record<Language, () => Promise<Messages>> = {
  en: async () => en,
  "zh-Hans": async () => (await import("./zh-Hans")).zhHans,
  it: async () => (await import("./it")).it,
};

/** Chosen on the account page, in place of the browser's languages. */
export const languageOverride = new Stored<Language>(() => localStorage, "language");

export function languageFor(override: string | null): Language {
  const browser = "document" in globalThis ? navigator.languages : [];
  return bestLanguage(override ? [override, ...browser] : browser);
}

export const language = languageFor(languageOverride.read());

/** Awaited here, so that any module may read it as it loads. Changing the language reloads the page. */
export const t: Messages = await CATALOGUES[language]().catch(() => en);

/** For names that come from the server, which may be newer than the catalogue. */
export function lookUp(words: Record<string, string>, name: string | null | undefined): string | undefined {
  return name && Object.hasOwn(words, name) ? words[name] : undefined;
}

/** Picks from texts that an area keeps in its own folder. Each translation must have the shape of the English. */
export function translated<Texts>(
  texts: { en: Texts } & Record<Exclude<Language, "en">, NoInfer<Texts>>,
): Texts {
  return texts[language];
}
