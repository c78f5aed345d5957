import { CODE, mailed, RESET_LINK, texted, VERIFY_LINK } from "./support/messages";
import { LOGIN, PASSWORD, Person } from "./support/person";
import { expect, test } from "./support/test";

const INVITATION = "/join/123456";
const NEW_PASSWORD = "Another-horse-7";

async function throughCampus(person: Person, email: string, answer = "Allow") {
  await person.press("Continue with Campus");
  await person.fill({ "Campus name": person.name, "Campus email": email });
  await person.press(answer);
}

test("a code signs in, and the invitation is still there", async ({ user, visitor }) => {
  await user("cal");
  const cal = await visitor("cal");
  await cal.page.goto(INVITATION);
  await cal.press("Sign in with a code");
  await cal.fill({ [LOGIN]: "cal" });
  await cal.press("Send me a code");
  await cal.sees(/You can ask again in \d+ s/);
  const code = await mailed(cal.email, CODE);
  await cal.fill({ Code: code.replace(/\d/, (digit) => String((Number(digit) + 1) % 10)) });
  await cal.press("Sign in");
  await expect(cal.page.getByRole("alert")).toContainText("That code is wrong");
  await cal.fill({ Code: code });
  await cal.press("Sign in");
  await cal.sees("Join this party?");
});

test("a phone number is enough for an account", async ({ visitor }) => {
  const paz = await visitor("paz");
  await paz.page.goto("/");
  await paz.choose("Sign up");
  await paz.press("Use a phone number instead");
  await paz.fill({ Username: "paz", Phone: "+44 7700 900123", Password: PASSWORD });
  await paz.consent();
  await paz.press("Create account");
  await paz.isAtHome();
  await paz.page.goto(await texted("+447700900123", VERIFY_LINK));
  await paz.press("Confirm");
  await paz.sees("Confirmed");
  await paz.page.goto("/account");
  await expect(paz.row("Phone")).toContainText("+447700900123Verified");
});

test("a reset link in a new tab leads on to the invitation, and ends other sign-ins", async ({
  user,
  visitor,
}) => {
  const before = await user("rob");
  const rob = await visitor("rob");
  await rob.page.goto(INVITATION);
  await rob.press("Forgot your password?");
  await rob.fill({ [LOGIN]: rob.email });
  await rob.press("Send me a link");

  const newTab = new Person("rob", await rob.page.context().newPage());
  await newTab.page.goto(await mailed(rob.email, RESET_LINK));
  await expect(newTab.page).toHaveURL("/reset-password");
  await newTab.fill({ "New password": NEW_PASSWORD });
  await newTab.press("Save and sign in");
  await newTab.sees("Join this party?");

  await before.signIn(NEW_PASSWORD);
  await before.isAtHome();
});

test("a reset link takes the place of whoever is signed in", async ({ user }) => {
  const [una, other] = [await user("una"), await user("ugo")];
  await una.page.request.post("/api/v1/password-reset", { data: { login: "una" } });
  await other.page.goto(await mailed(una.email, RESET_LINK));
  await other.fill({ "New password": NEW_PASSWORD });
  await Promise.all([other.page.waitForResponse("**/logout"), other.press("Save and sign in")]);
  await other.page.goto("/account");
  await other.sees(una.email);
});

test("another sign-in is revoked, and the trail shows what happened", async ({ user, visitor }) => {
  const [sam, laptop] = [
    await user("sam"),
    await visitor("sam", { userAgent: "Mozilla/5.0 (Windows NT 10.0) Firefox/140.0" }),
  ];
  await laptop.page.goto("/");
  await laptop.signIn("Wrong-horse-9");
  await laptop.sees("The login or the password is wrong");
  await laptop.signIn();
  await laptop.isAtHome();

  await sam.open("Account");
  await sam.openRow("Security");
  await expect(sam.row("Failed sign-in")).toContainText("Password · Firefox on Windows · 127.0.0.1");
  await sam.press("Sign out Firefox on Windows");
  await laptop.signIn();
  await laptop.isAtHome();
  await sam.page.reload();
  await sam.press("Sign out everywhere else");
  await expect(sam.row("Signed out")).toHaveCount(2);

  await sam.press("Change password");
  await sam.fill({ "Current password": PASSWORD, "New password": NEW_PASSWORD });
  await sam.press("Save");
  await expect(sam.sheet).toBeHidden();
  await laptop.signIn(NEW_PASSWORD);
  await laptop.isAtHome();
});

test("a newcomer signs up through a provider, returns, and sets a password", async ({ visitor }) => {
  const oli = await visitor("oli");
  await oli.page.goto(INVITATION);
  await throughCampus(oli, oli.email, "Deny");
  await expect(oli.page.getByRole("alert")).toContainText("did not confirm");
  await oli.open("Back");
  await throughCampus(oli, oli.email);
  await expect(oli.page.getByLabel("Username")).toHaveValue("oli");
  await expect(oli.page).toHaveURL("/openid/callback");
  await oli.consent();
  await oli.press("Create account");
  await oli.sees("Join this party?");

  await oli.open("Account");
  await oli.press("Sign out");
  await throughCampus(oli, oli.email);
  await oli.open("Account");
  await expect(oli.row("Email")).toContainText("oli@example.orgVerified");
  await oli.openRow("Security");
  await oli.press("Set a password");
  await oli.fill({ "New password": PASSWORD });
  await oli.press("Save");
  await expect(oli.row("Change password")).toBeVisible();
});

test("a provider reaches an existing account only once its address is verified", async ({
  user,
  visitor,
}) => {
  const [owner, ona] = [await user("ona"), await visitor("ona.campus")];
  await ona.page.goto("/account");
  await throughCampus(ona, owner.email);
  await expect(ona.page.getByRole("alert")).toContainText("not verified");
  await owner.verifyEmail();
  await ona.open("Back");
  await throughCampus(ona, owner.email);
  await expect(ona.row("Email")).toContainText(owner.email);
});
