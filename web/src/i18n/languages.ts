/** Each under its own name, so that it can be found from any other. */
export const LANGUAGES = { en: "English", "zh-Hans": "简体中文", it: "Italiano" };

export type Language = keyof typeof LANGUAGES;

const primaryTag = (tag: string) => tag.split("-")[0]?.toLowerCase();

/** The first of the wanted languages that the app speaks, whatever its region or script. */
export function bestLanguage(wanted: readonly string[]): Language {
  const spoken = Object.keys(LANGUAGES) as Language[];
  const matches = wanted.flatMap((tag) => spoken.filter((own) => primaryTag(own) === primaryTag(tag)));
  return matches[0] ?? "en";
}
