import { mailed } from "./support/messages";
import { PASSWORD } from "./support/person";
import { expect, test } from "./support/test";

test("an Italian browser gets the app, its errors and its mail in Italian, offline too", async ({
  visitor,
}) => {
  const gino = await visitor("gino", { locale: "it-CH" });
  const { page } = gino;
  await page.goto("/");
  await expect(page.locator("html")).toHaveAttribute("lang", "it");
  await gino.choose("Registrati");
  await gino.fill({ "Nome utente": "gino", Email: gino.email, Password: "debole" });
  await page.getByRole("checkbox", { name: "informativa sulla privacy" }).check();
  await gino.press("Crea account");
  await expect(page.getByRole("alert")).toContainText("La password deve avere");
  await gino.fill({ Password: PASSWORD });
  await gino.press("Crea account");
  await gino.sees("Crea un gruppo, passa il PIN");
  await mailed(gino.email, /Apri questo link/);

  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const kept = () =>
    page.evaluate(async () =>
      (await (await caches.open((await caches.keys())[0] ?? "")).keys()).map(({ url }) => url).join(),
    );
  await expect.poll(kept).toContain("/assets/it-");
  await page.context().setOffline(true);
  await page.reload();
  await gino.sees("Sei offline");
});

test("signing in from a Chinese browser rewords notices, until English is chosen", async ({
  user,
  visitor,
}) => {
  await (await user("mei")).becomeAdmin();
  const mei = await visitor("mei", { locale: "zh-CN" });
  await mei.page.goto("/account");
  await mei.fill({ "用户名、邮箱或手机号": "mei", 密码: PASSWORD });
  await Promise.all([mei.page.waitForResponse("**/api/v1/me"), mei.press("登录")]);
  await mei.open(/^通知/);
  await expect(mei.row("你的角色已变更")).toContainText(/今天 \d\d:\d\d$/);

  await mei.open("账号");
  await mei.press(/^语言/);
  await mei.sheet.getByRole("combobox").selectOption("English");
  await mei.press("保存");
  await mei.openNotices();
  await mei.sees("Your roles have changed");
});

test("an unknown language falls back to English, and fetches no translation", async ({ visitor }) => {
  const aino = await visitor("aino", { locale: "fi-FI" });
  const fetched: string[] = [];
  aino.page.context().on("request", (request) => fetched.push(request.url()));
  await aino.page.goto("/");
  await aino.sees("See each other on the way");
  await expect(aino.page.locator("html")).toHaveAttribute("lang", "en");
  expect(fetched.filter((url) => /\/(it|zh-Hans)-/.test(url))).toEqual([]);
});
