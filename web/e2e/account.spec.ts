import { PASSWORD } from "./support/person";
import { expect, test } from "./support/test";

test("an account lives from sign-up to deletion", async ({ user }) => {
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

  await ada.press("Delete account");
  await ada.fill({ Password: "Wrong-horse-9" });
  await ada.press("Delete my account for good");
  await expect(ada.sheet.getByRole("alert")).toContainText("password");
  await ada.fill({ Password: PASSWORD });
  await ada.press("Delete my account for good");
  await ada.signIn();
  await expect(ada.page.getByRole("alert")).toBeVisible();
});

test("a weak password is explained beside its field", async ({ visitor }) => {
  const abe = await visitor("abe");
  await abe.page.goto("/");
  await abe.choose("Sign up");
  await abe.fill({ Username: "abe", Email: "abe@example.org", Password: "Password1" });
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
  await expect(otherTab.getByRole("button", { name: "Sign in" })).toBeVisible();

  await amy.page.getByRole("switch", { name: "Stay signed in" }).uncheck();
  await amy.signIn();
  await amy.sees("Going somewhere together?");
  await amy.page.reload();
  await amy.sees("Going somewhere together?");
  await otherTab.reload();
  await expect(otherTab.getByRole("button", { name: "Sign in" })).toBeVisible();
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
