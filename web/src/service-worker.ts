/// <reference lib="webworker" />
// Keeps the app's own files, so that it opens offline. Nothing from the API is ever cached.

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

export {};
