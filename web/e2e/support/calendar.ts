import { expect, type Locator } from "@playwright/test";
import type { Person } from "./person";
import { LANDMARKS } from "./town";

/** The day after the one that the town's clock starts on. */
export const THURSDAY = "/calendar?date=2026-06-11";

export const block = ({ page }: Person, title: string) => page.locator(".grid-entry", { hasText: title });

async function setClock(field: Locator, clock: string) {
  const [hour = 0, minute = 0] = clock.split(":").map(Number);
  await field.getByLabel("Hour").selectOption(String(hour));
  await field.getByLabel("Minute").selectOption(String(minute));
}

/** Fills in an appointment of an hour. */
export async function draft(person: Person, title: string, start: string) {
  await person.press("New appointment");
  await person.fill({ Title: title });
  await setClock(person.page.getByRole("group", { name: "Starts" }), start);
}

export async function add(person: Person, title: string, start: string) {
  await draft(person, title, start);
  await person.press("Save");
  await expect(person.sheet).toHaveCount(0);
}

export async function edit(person: Person, title: string) {
  await block(person, title).click();
  await person.press("Edit");
}

export async function openMenu(person: Person) {
  await person.open("Calendar");
  await person.press("Settings and more");
}

export const settleIn = (person: Person) =>
  person.call("PATCH", "/me", { home: LANDMARKS["Quince Cottage"] });
