import { t } from "../i18n";

// In order: each browser also claims to be those after it, as Android claims to be Linux.
const BROWSERS = {
  Edge: /Edg(A|iOS)?\//,
  Opera: /OPR\//,
  "Samsung Internet": /SamsungBrowser\//,
  Firefox: /Firefox\/|FxiOS\//,
  Chrome: /Chrome\/|CriOS\//,
  Safari: /Safari\//,
};
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  ChromeOS: /CrOS/,
  macOS: /Macintosh/,
  Linux: /Linux/,
};

/** "Firefox on Android" for a User-Agent header. Other programs keep the name they gave. */
export function browserName(agent: string): string {
  const firstOf = (patterns: Record<string, RegExp>) =>
    Object.entries(patterns).find(([, pattern]) => pattern.test(agent))?.[0];
  const [browser, system] = [firstOf(BROWSERS), firstOf(SYSTEMS)];
  return browser && system ? t.security.browserOn(browser, system) : (browser ?? agent);
}
