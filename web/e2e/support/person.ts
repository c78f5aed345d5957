import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { expect, type Locator, type Page } from "@playwright/test";
import { mailed, VERIFY_LINK } from "./messages";

export const PASSWORD = "Correct-horse-9";
export const LOGIN = "Username, email or phone";
export const DESTINATION = { lat: 52.52, lon: 13.405 };

/** Someone using the app, through what is on the screen. Every test picks its own names. */
export class Person {
  readonly name: string;
  readonly page: Page;
  /** Of the server that they use. */
  dataDir = process.env.WAYMEET_E2E_DATA_DIR ?? "";

  constructor(name: string, page: Page) {
    this.name = name;
    this.page = page;
  }

  get sheet(): Locator {
    return this.page.getByRole("dialog");
  }

  /** The ways to travel that a search has found. */
  get options(): Locator {
    return this.page.getByRole("list", { name: "Options" }).getByRole("button");
  }

  /** Looks in the open sheet if there is one, as a person would. */
  async press(name: string | RegExp): Promise<void> {
    const scope = this.page.locator("dialog[open], body:not(:has(dialog[open]))");
    await scope.getByRole("button", { name, exact: true }).click();
  }

  async fill(values: Record<string, string>): Promise<void> {
    for (const [label, value] of Object.entries(values))
      await this.page.getByLabel(label, { exact: true }).fill(value);
  }

  async choose(name: string): Promise<void> {
    await this.page.getByRole("radio", { name, exact: true }).check();
  }

  async select(name: string, label: string): Promise<void> {
    await this.page.getByRole("combobox", { name, exact: true }).selectOption({ label });
  }

  async download(button: string | RegExp): Promise<string> {
    const saved = this.page.waitForEvent("download");
    await this.press(button);
    return readFile(await (await saved).path(), "latin1");
  }

  /** Calls the API with their sign-in, to set up what a test is not about. */
  async call(method: string, path: string, data?: unknown) {
    const kept = await this.page.waitForFunction(() => localStorage.getItem("waymeet.session"));
    const headers = { Authorization: `Bearer ${JSON.parse((await kept.jsonValue()) ?? "").token}` };
    const response = await this.page.request.fetch(`/api/v1${path}`, { method, headers, data });
    await expect(response).toBeOK();
    return JSON.parse((await response.text()) || "null");
  }

  /** By the server's clock, which the app learns when it connects. */
  async timeIn(seconds: number): Promise<string> {
    const offset = await this.page.waitForFunction(() => localStorage.getItem("waymeet.clock-offset"));
    return new Date(Date.now() + Number(await offset.jsonValue()) + seconds * 1000).toISOString();
  }

  /** Follows a link, by way of "More" for a part of the app that has no tab on a phone. */
  async open(link: string | RegExp): Promise<void> {
    const shown = this.page.getByRole("link", { name: link, exact: true });
    const tucked = this.page.locator(".navigation .secondary:not(:visible)", {
      hasText: typeof link === "string" ? new RegExp(`^${link}$`) : link,
    });
    await shown.or(tucked).first().waitFor({ state: "attached" });
    if ((await tucked.count()) > 0) await this.page.locator(".navigation .more").click();
    await shown.first().click();
  }

  async sees(text: string | RegExp): Promise<void> {
    await expect(this.page.getByText(text).first()).toBeVisible();
  }

  async isAtHome(): Promise<void> {
    await expect(this.page.getByRole("heading", { name: "Home", level: 1 })).toBeVisible();
  }

  row(text: string): Locator {
    return this.page.getByRole("listitem").filter({ has: this.page.locator("strong", { hasText: text }) });
  }

  marker(text: string): Locator {
    return this.page.locator(".marker", { hasText: text });
  }

  /** The number on a stats tile. */
  figure(label: string): Locator {
    return this.page.locator(`dt:text-is("${label}") + dd`);
  }

  /** A value shown with a copy button. */
  shown(label: string): Promise<string> {
    return this.sheet.locator(`dt:text-is("${label}") + dd code`).innerText();
  }

  get email(): string {
    return `${this.name}@example.org`;
  }

  /** Goes to a tab whose name may be followed by a count. */
  async openNotices(): Promise<void> {
    await this.open(/^Notices/);
  }

  /** Follows a row of a list. */
  async openRow(title: string): Promise<void> {
    await this.row(title).getByRole("link").first().click();
  }

  async consent(): Promise<void> {
    await this.page.getByRole("checkbox", { name: "I have read the privacy notice" }).check();
  }

  async verifyEmail(): Promise<void> {
    await this.page.goto(await mailed(this.email, VERIFY_LINK, this.dataDir));
    await this.press("Confirm");
    await this.sees("Confirmed");
    await this.open("Open Waymeet");
  }

  async become(role: "admin" | "manager" | "driver"): Promise<void> {
    await promisify(execFile)(process.env.WAYMEET_BIN ?? "", [
      "grant",
      this.name,
      role,
      "--data-dir",
      this.dataDir,
    ]);
  }

  async becomeAdmin(): Promise<void> {
    await this.become("admin");
  }

  async signUp(): Promise<void> {
    await this.choose("Sign up");
    await this.fill({ Username: this.name, Email: this.email, Password: PASSWORD });
    await this.consent();
    const zoneSaved = this.page.waitForResponse((response) => response.request().method() === "PATCH");
    await this.press("Create account");
    expect((await zoneSaved).ok()).toBe(true);
  }

  async signIn(password = PASSWORD): Promise<void> {
    await this.fill({ [LOGIN]: this.name, Password: password });
    await this.press("Sign in");
  }

  /** Puts the person this far due south of the destination. */
  async standAt(metresAway: number, metresEast = 0): Promise<void> {
    const latitude = DESTINATION.lat - metresAway / 111_195;
    const longitude = DESTINATION.lon + metresEast / 67_660;
    await this.page.context().setGeolocation({ latitude, longitude, accuracy: 8 });
  }

  async moveTo({ lat, lon }: { lat: number; lon: number }): Promise<void> {
    await this.page.context().setGeolocation({ latitude: lat, longitude: lon, accuracy: 8 });
  }

  /** Types into a place field, and takes the first suggestion that begins with `name`. */
  async pickPlace(label: string, typed: string, name = typed): Promise<void> {
    await this.page.getByRole("combobox", { name: label, exact: true }).fill(typed);
    await this.page
      .getByRole("option", { name: new RegExp(`^${name}`) })
      .first()
      .click();
  }

  async createParty(name = "Friday dinner", place = "Market hall"): Promise<{ pin: string; link: string }> {
    await this.press("New party");
    await this.fill({
      "Party name": name,
      Coordinates: `${DESTINATION.lat}, ${DESTINATION.lon}`,
      "Place name (optional)": place,
    });
    await this.press("Create party");
    await this.press("Invite");
    const pin = await this.sheet.getByLabel("PIN", { exact: true }).innerText();
    const link = await this.shown("Invitation link");
    await this.press("Close");
    return { pin, link };
  }

  async join(pin: string): Promise<void> {
    await this.press("Join with PIN");
    await this.fill({ "Six-digit PIN": pin });
    await this.press("Join and share my location");
  }

  async startAddingDevice(kind: string): Promise<void> {
    await this.open("Devices");
    await this.press("Add device");
    await this.press(new RegExp(`^${kind}`));
  }

  /** Leaves the set-up instructions open. */
  async addDevice(kind: string, fields: Record<string, string> = {}): Promise<void> {
    await this.startAddingDevice(kind);
    await this.fill(fields);
    await this.press("Add device");
    await this.sees("The password is shown only now");
  }

  async importGpx(gpx: string): Promise<void> {
    await this.press("Import");
    const file = { name: "track.gpx", mimeType: "application/gpx+xml", buffer: Buffer.from(gpx) };
    await this.page.getByLabel("GPX file").setInputFiles(file);
    await this.press("Import");
  }
}
