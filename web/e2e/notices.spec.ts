import { createECDH, randomBytes } from "node:crypto";
import { mailed } from "./support/messages";
import type { Person } from "./support/person";
import { expect, test } from "./support/test";

/** Calls the API as this person, to set a scene quickly. */
async function call({ page }: Person, method: string, path: string, data?: object) {
  const { token } = await page.evaluate(() => JSON.parse(localStorage.getItem("waymeet.session") ?? ""));
  const response = await page.request.fetch(`/api/v1${path}`, {
    method,
    data,
    headers: { Authorization: `Bearer ${token}` },
  });
  await expect(response).toBeOK();
  return response.json();
}

test("inviting by email needs a verified account, and reaches a guest who turned its mail off", async ({
  user,
}) => {
  const [host, guest] = [await user("hal"), await user("gia")];
  await guest.verifyEmail();
  const { link } = await host.createParty();
  await host.press("Invite");
  await host.sees("verify your own email or phone first");
  const party = host.page.url();
  await host.verifyEmail();

  await guest.openNotices();
  await guest.open("Notice settings");
  const byMail = guest.page.getByLabel("Invitation to a party: Email");
  await Promise.all([guest.page.waitForResponse("**/notice-settings"), byMail.uncheck()]);
  await guest.page.reload();
  await expect(byMail).not.toBeChecked();

  await host.page.goto(party);
  await host.press("Invite");
  for (const email of [guest.email, "stranger@example.org"]) {
    await host.fill({ "Invite by email": email });
    await host.press("Send");
    await expect(host.page.getByLabel("Invite by email")).toHaveValue("");
  }
  expect(await mailed("stranger@example.org", /http\S+/)).toBe(link);
  await guest.openNotices();
  await guest.openRow("hal invites you to Friday dinner");
  await guest.sees("Join this party?");
});

test("the inbox pages back, and keeps notices once they are read", async ({ user }) => {
  const noor = await user("noor");
  await noor.becomeAdmin();
  const { user_id } = await call(noor, "GET", "/me");
  const setRoles = (roles: string[]) => call(noor, "PUT", `/admin/users/${user_id}/roles`, { roles });
  for (let change = 0; change < 26; change++) await setRoles(["admin", change % 2 ? "driver" : "manager"]);

  await noor.openNotices();
  const rows = noor.page.getByRole("listitem");
  await expect(rows).toHaveCount(25);
  await noor.press("Show more");
  await expect(rows).toHaveCount(27);
  await setRoles(["admin"]);
  await expect(rows).toHaveCount(28);
  await rows.first().getByRole("button").click();
  await expect(noor.page.getByRole("img", { name: "27 unread notices" })).toBeVisible();
  await noor.press("Mark all read");
  await expect(rows.getByRole("button")).toHaveCount(0);
  await expect(rows).toHaveCount(28);
});

test("the service worker shows a pushed notice", async ({ visitor }) => {
  const { page } = await visitor("petra", { permissions: ["notifications"] });
  await page.goto("/");
  await page.evaluate(() => navigator.serviceWorker.ready);
  const devTools = await page.context().newCDPSession(page);
  const registered = new Promise<string | undefined>((resolve) =>
    devTools.on("ServiceWorker.workerRegistrationUpdated", ({ registrations }) =>
      resolve(registrations[0]?.registrationId),
    ),
  );
  await devTools.send("ServiceWorker.enable");
  const notice = {
    id: 7,
    kind: "party_joined",
    title: "eli joined",
    body: "eli joined Dinner.",
    link: "/beacons",
  };
  await devTools.send("ServiceWorker.deliverPushMessage", {
    origin: new URL(page.url()).origin,
    registrationId: (await registered) ?? "",
    data: JSON.stringify(notice),
  });

  const shown = () =>
    page.evaluate(async () => {
      const notifications = await (await navigator.serviceWorker.ready).getNotifications();
      return notifications.map(({ title, body, data }) => [title, body, data]);
    });
  await expect.poll(shown).toEqual([[notice.title, notice.body, notice.link]]);
});

test("push is turned on for a sign-in, and the subscription ends with it", async ({ user }) => {
  const pam = await user("pam", { permissions: ["notifications"] });
  const { page } = pam;
  await page.evaluate(() => navigator.serviceWorker.ready);
  // A real subscription needs the browser maker's service, so this one leads to the stand-in on loopback.
  const keys = {
    p256dh: createECDH("prime256v1").generateKeys("base64url"),
    auth: randomBytes(16).toString("base64url"),
  };
  await page.evaluate(
    (json) => {
      let held: unknown = null;
      const subscription = {
        toJSON: () => json,
        unsubscribe: async () => {
          held = null;
        },
      };
      Object.assign(PushManager.prototype, {
        getSubscription: async () => held,
        subscribe: async () => {
          held = subscription;
          return held;
        },
      });
    },
    { endpoint: `${process.env.WAYMEET_E2E_SMS_URL}/push`, keys },
  );

  await pam.openNotices();
  await pam.open("Notice settings");
  await page.getByRole("switch", { name: "Push notices" }).click();
  await expect(page.getByRole("switch", { name: "Push notices" })).toBeChecked();
  await pam.open("Account");
  await pam.press("Sign out");
  const subscription = () =>
    page.evaluate(async () => (await navigator.serviceWorker.ready).pushManager.getSubscription());
  await expect.poll(subscription).toBeNull();
});

test("a browser that blocks or lacks push is told so", async ({ user }) => {
  const { page } = await user("pip");
  await page.evaluate(() => navigator.serviceWorker.ready);
  await page.goto("/notices/settings");
  await expect(page.getByText("Notifications are blocked")).toBeVisible();
  await page.addInitScript(() => Reflect.deleteProperty(window, "Notification"));
  await page.reload();
  await expect(page.getByText("cannot get push notices")).toBeVisible();
});
