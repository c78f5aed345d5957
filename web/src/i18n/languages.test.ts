import { expect, test } from "vitest";
import { it } from "./it";
import { bestLanguage } from "./languages";
import { zhHans } from "./zh-Hans";

test.each([
  [["it-CH", "en"], "it"],
  [["de", "zh-CN", "en"], "zh-Hans"],
  [["en-US", "it"], "en"],
  [["ZH"], "zh-Hans"],
  [["fi", "sv"], "en"],
  [[], "en"],
])("a browser that wants %j gets %s", (wanted, language) => {
  expect(bestLanguage(wanted)).toBe(language);
});

test("counts follow each language's plurals and digit groups", () => {
  expect([0, 1, 12_000].map(it.parties.people)).toEqual(["0 persone", "1 persona", "12.000 persone"]);
  expect([1, 12_000].map(zhHans.parties.people)).toEqual(["1 人", "12,000 人"]);
});
