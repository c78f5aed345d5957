import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import type { Person } from "./person";

/** Set to a directory to keep a picture of each screen, at both sizes and in both themes. */
const PICTURES = process.env.WAYMEET_SCREENSHOTS;
const SIZES = { desktop: { width: 1280, height: 800 }, phone: { width: 390, height: 844 } };
/** Maps ease into place, and pictures are only for people to look at. */
const SETTLE_MS = 700;

export async function inspect({ page }: Person, screen: string) {
  await expect(page.locator(".spinner")).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).analyze();
  const findings = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect.soft(findings, screen).toEqual([]);
  const overflowing = await page
    .locator("main, .sheet-body, .panel-body")
    .evaluateAll((boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length);
  expect.soft(overflowing, `${screen} scrolls sideways`).toBe(0);

  if (!PICTURES) return;
  await page.mouse.move(0, 0);
  for (const [size, viewport] of Object.entries(SIZES)) {
    await page.setViewportSize(viewport);
    for (const colorScheme of ["dark", "light"] as const) {
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(SETTLE_MS);
      await page.screenshot({ path: join(PICTURES, `${screen}-${size}-${colorScheme}.png`) });
    }
  }
}
