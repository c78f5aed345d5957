import { readFile } from "node:fs/promises";
import { mailed, VERIFY_LINK } from "./support/messages";
import { PASSWORD } from "./support/person";
import { expect, test } from "./support/test";

test("a person changes their time zone, home, name and email", async ({ user }) => {
  const ada = await user("ada");
  await ada.page.reload();
  await ada.open("Account");
  await expect(ada.row("Time zone")).toContainText("Europe/Berlin");

  await ada.press(/^Time zone/);
  await ada.sheet.getByRole("combobox").selectOption("Asia/Shanghai");
  await ada.press("Save");
  await expect(ada.row("Time zone")).toContainText("Asia/Shanghai");

  await ada.press(/^Home/);
  await ada.press("My position");
  await expect(ada.page.getByLabel("Coordinates")).toHaveValue("52.51000, 13.40500");
  await ada.press("Save");
  await expect(ada.row("Home")).toContainText("52.51000, 13.40500");
  await ada.press(/^Home/);
  await ada.press("Forget my home");
  await expect(ada.row("Home")).toContainText("Not set");

  await ada.press(/^ada Add your name/);
  await ada.fill({ "First name": "Ada", "Last name": "<b>King</b>", Address: "12 St James’s Square" });
  await ada.press("Save");
  await ada.sees("Ada <b>King</b> · 12 St James’s Square");

  await ada.press(/^Email/);
  await ada.fill({ Email: "", "Current password": PASSWORD });
  await ada.press("Save");
  await expect(ada.sheet.getByRole("alert")).toContainText("an email address or a phone number");
  await ada.fill({ Email: "countess@example.org" });
  await ada.press("Save");
  await expect(ada.row("Email")).toContainText("countess@example.orgNot verified");
  await ada.page.goto(await mailed("countess@example.org", VERIFY_LINK));
  await ada.press("Confirm");
  await ada.sees("Confirmed");
});

test("an account lives from sign-up to deletion", async ({ visitor, user }) => {
  const ava = await visitor("ava");
  const { page } = ava;
  await page.goto("/");
  await ava.choose("Sign up");
  await page.getByText("Add your name and address").click();
  await ava.fill({ Username: "ava", Email: ava.email, Password: PASSWORD, "First name": "Avalon" });
  await ava.press("Create account");
  await expect(page.getByRole("checkbox", { name: "I have read" })).toBeFocused();
  const [notice] = await Promise.all([page.context().waitForEvent("page"), ava.open("privacy notice")]);
  await expect(notice.getByText("The operator holds the master key")).toBeVisible();
  await notice.close();
  await ava.consent();
  await ava.press("Create account");
  await ava.sees("Verify your email or phone");

  // Opening the link, as a mail scanner would, verifies nothing.
  const link = await mailed(ava.email, VERIFY_LINK);
  await page.goto(link);
  await expect(page).toHaveURL("/verify");
  await page.goto("/account");
  await expect(ava.row("Email")).toContainText("Not verified");
  await ava.verifyEmail();

  const { pin } = await ava.createParty();
  await expect(ava.row("ava")).toContainText("to go");
  await ava.press("Pause");
  await ava.openNotices();
  await ava.sees("No notices yet");
  await (await user("ali")).join(pin);
  await expect(page.locator(".toast")).toHaveText("ali joined");
  await expect(page.getByRole("img", { name: "1 unread notice" })).toBeVisible();
  await ava.openRow("ali joined");
  await expect(page).toHaveURL(/\/parties\//);
  await expect(page.getByLabel("unread notice")).toHaveCount(0);

  async function exported(): Promise<string> {
    await ava.open("Account");
    const [download] = await Promise.all([page.waitForEvent("download"), ava.press("Export everything")]);
    return JSON.stringify(JSON.parse(await readFile(await download.path(), "utf8")));
  }
  const everything = await exported();
  for (const kept of ["Avalon", ava.email, "Friday dinner", "52.51,"]) expect(everything).toContain(kept);

  await ava.press("Delete location history");
  await ava.press("Delete location history");
  await ava.sees("Location history deleted");
  expect(await exported()).not.toContain("52.51,");
  await ava.open("Stats");
  await ava.sees("Nothing recorded in this period");

  await ava.open("Account");
  await ava.press("Delete account");
  await ava.fill({ "Current password": "Wrong-horse-9" });
  await ava.press("Delete my account for good");
  await expect(ava.sheet.getByRole("alert")).toContainText("password");
  await ava.fill({ "Current password": PASSWORD });
  await ava.press("Delete my account for good");
  await ava.signIn();
  await expect(page.getByRole("alert")).toContainText("wrong");
  await ava.signUp();
  await expect(ava.row("Email")).toContainText("Not verified");
  await ava.open("Parties");
  await ava.sees("Going somewhere together?");

  await page.goto(link);
  await ava.press("Confirm");
  await expect(page.getByRole("alert")).toContainText("expired or has been used");
});

test("a weak password is explained beside its field", async ({ visitor }) => {
  const abe = await visitor("abe");
  await abe.page.goto("/");
  await abe.choose("Sign up");
  await abe.fill({ Username: "abe", Email: "abe@example.org", Password: "Password1" });
  await abe.consent();
  await abe.press("Create account");
  await expect(abe.page.getByRole("alert")).toContainText("a symbol");
  await expect(abe.page.getByLabel("Password")).toHaveAttribute("aria-invalid", "true");
});

test("signing out reaches other tabs, and a sign-in can be for one tab only", async ({ user }) => {
  const amy = await user("amy");
  const otherTab = await amy.page.context().newPage();
  await otherTab.goto("/");
  await expect(otherTab.getByRole("heading", { name: "Parties" })).toBeVisible();

  await amy.open("Account");
  await amy.press("Sign out");
  await expect(otherTab.getByRole("button", { name: "Sign in", exact: true })).toBeVisible();

  await amy.page.getByRole("switch", { name: "Stay signed in" }).uncheck();
  await amy.signIn();
  await amy.isAtHome();
  await amy.page.reload();
  await amy.isAtHome();
  await otherTab.reload();
  await expect(otherTab.getByRole("button", { name: "Sign in", exact: true })).toBeVisible();
});

test("a demo account is one tap away", async ({ user, visitor }) => {
  await user("ari");
  const guest = await visitor("guest", { serviceWorkers: "block" });
  await guest.page.route("**/api/v1/config", (route) =>
    route.fulfill({ json: { demo_accounts: [{ username: "ari", password: PASSWORD }] } }),
  );
  await guest.page.goto("/account");
  await guest.press("Enter as ari");
  await guest.sees("ari@example.org");
});
