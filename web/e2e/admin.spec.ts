import { expect, test } from "./support/test";

test("an admin triages a report, and the reporter is told", async ({ user }) => {
  const [rita, boss] = [await user("rita"), await user("boss")];
  await rita.open("Account");
  await rita.openRow("Report a problem");
  await rita.fill({ "What went wrong?": "The <i>map</i> is upside down" });
  await rita.sees("29 of 1,000 characters");
  await rita.choose("High");
  await rita.press("Send report");
  await expect(rita.page.getByRole("listitem")).toContainText("OpenHigh priority");

  await boss.becomeAdmin();
  await boss.open("Account");
  await boss.openRow("Admin");
  await boss.open("Reports");
  const report = boss.page.getByRole("listitem").filter({ hasText: "The <i>map</i> is upside down" });
  await report.getByRole("button", { name: "Respond" }).click();
  await boss.sheet.getByLabel("Status").selectOption("Resolved");
  await boss.fill({ Reply: "Turn the phone round." });
  await boss.press("Save");
  await expect(report).toContainText("Resolved");
  await boss.page.getByLabel("Show").selectOption("Dismissed");
  await boss.sees("No reports here");

  await expect(rita.page.locator(".toast")).toHaveText("News on your report");
  await expect(rita.page.getByRole("listitem")).toContainText(/Resolved.*Turn the phone round/);
});

test("a role opens and closes the admin pages at once, and is audited", async ({ user }) => {
  const [root, ray] = [await user("root"), await user("ray")];
  await ray.page.goto("/admin");
  await ray.sees("Only for admins");
  await root.becomeAdmin();
  await root.page.goto("/admin");

  async function switchAdmin(name: string, on: boolean) {
    await root.fill({ "Search users": `${name}@` });
    await expect(root.page.getByRole("listitem")).toHaveText([new RegExp(`${name}@`)]);
    await root.press(new RegExp(`^${name}`));
    await root.sheet.getByRole("switch", { name: /^Admin/ }).setChecked(on);
    await root.press("Save");
  }

  await switchAdmin("root", false);
  await expect(root.sheet.getByRole("alert")).toContainText("your own admin role");
  await root.press("Close");
  await switchAdmin("ray", true);
  await expect(ray.page.getByLabel("Search users")).toBeVisible();
  await switchAdmin("ray", false);
  await ray.sees("Only for admins");

  await root.press(/^ray/);
  await root.openRow("Audit trail");
  await root.sees("Showing only ray");
  await expect(root.row("Role granted")).toContainText("Admin · by root");
});
