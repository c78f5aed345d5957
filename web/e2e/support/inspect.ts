import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import type Axe from "axe-core";
import type { Person } from "./person";

/** Set to a directory to keep a picture of each screen, at both sizes and in both themes. */
const PICTURES = process.env.WAYMEET_SCREENSHOTS;
/** A pattern for the names of those to keep, such as `phone-light`. */
const WANTED = new RegExp(process.env.WAYMEET_SCREENSHOTS_ONLY ?? "");
const SIZES = { desktop: { width: 1280, height: 800 }, phone: { width: 390, height: 844 } };
/** Maps ease into place, and pictures are only for people to look at. */
const SETTLE_MS = 700;

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

declare const axe: typeof Axe;

/** Loading axe costs more than running it, so a document gets it once. */
async function accessibilityFindings(page: Page): Promise<string[]> {
  if (await page.evaluate(() => typeof axe === "undefined")) await page.evaluate(`${AXE};null`);
  return page.evaluate(async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  });
}

export async function inspect({ page }: Person, screen: string) {
  await expect(page.locator(".spinner")).toHaveCount(0);
  expect.soft(await accessibilityFindings(page), screen).toEqual([]);
  const overflowing = await page
    .locator("main, .sheet-body, .panel-body")
    .evaluateAll((boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length);
  expect.soft(overflowing, `${screen} scrolls sideways`).toBe(0);

  if (!PICTURES) return;
  const ownSize = page.viewportSize();
  await page.mouse.move(0, 0);
  for (const [size, viewport] of Object.entries(SIZES)) {
    for (const colorScheme of ["dark", "light"] as const) {
      const name = `${screen}-${size}-${colorScheme}`;
      if (!WANTED.test(name)) continue;
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(SETTLE_MS);
      await page.screenshot({ path: join(PICTURES, `${name}.png`) });
    }
  }
  if (ownSize) await page.setViewportSize(ownSize);
}
