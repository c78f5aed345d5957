/// <reference lib="webworker" />
// Keeps the app's own files, so that it opens offline, and shows pushed notices.
// Nothing from the API is ever cached.

import type { Notice } from "./api/types";

declare const self: ServiceWorkerGlobalScope;
/** Filled in by the build. */
declare const SHELL_FILES: string[];

const PAGE = "/";
const ICON = "/icon.svg";
// The file names hold hashes, so each release gets its own cache.
const CACHE = SHELL_FILES.join();

self.addEventListener("install", (event) => {
  event.waitUntil(keepShell());
});

self.addEventListener("activate", (event) => {
  event.waitUntil(dropOldReleases());
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== self.location.origin) return;
  if (request.mode === "navigate") event.respondWith(page(request));
  else if (pathname.startsWith("/assets/") || pathname === ICON) event.respondWith(asset(request));
});

self.addEventListener("push", (event) => {
  if (event.data) event.waitUntil(showNotice(event.data.json()));
});

self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(openLink(event.notification.data));
});

function showNotice({ id, title, body, link }: Notice) {
  // The tag makes a notice that is delivered twice appear once.
  return self.registration.showNotification(title, {
    body,
    tag: `notice-${id}`,
    icon: "/icon-192.png",
    data: link ?? PAGE,
  });
}

async function openLink(link: string) {
  // Without its host, so that a notice always opens where this browser is signed in.
  const { pathname, search } = new URL(link, self.location.origin);
  const url = self.location.origin + pathname + search;
  const open = (await self.clients.matchAll({ type: "window" })).find((client) => client.url === url);
  await (open ? open.focus() : self.clients.openWindow(url));
}

async function keepShell() {
  const cache = await caches.open(CACHE);
  await cache.addAll([PAGE, ICON, ...SHELL_FILES]);
  await self.skipWaiting();
}

async function dropOldReleases() {
  const old = (await caches.keys()).filter((name) => name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function page(request: Request): Promise<Response> {
  try {
    return await fetch(request);
  } catch {
    return (await caches.match(PAGE, { ignoreVary: true })) ?? Response.error();
  }
}

async function asset(request: Request): Promise<Response> {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(request, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  // A file from an older release may be answered with the page, which must not be kept in its place.
  const isPage = response.headers.get("Content-Type")?.startsWith("text/html");
  if (response.ok && !isPage) cache.put(request, response.clone()).catch(console.warn);
  return response;
}
