/** Starts the service worker, which keeps the app's files and shows pushed notices. */
export function startServiceWorker(): void {
  if (!import.meta.env.PROD || !("serviceWorker" in navigator)) return;
  navigator.serviceWorker.register("/service-worker.js").catch(console.warn);
  // Scripts fetched before it took over, such as the translation, must pass through it to be kept.
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    const fetched = performance.getEntriesByType("resource").map(({ name }) => name);
    const code = fetched.filter(
      (url) => url.startsWith(`${location.origin}/assets/`) && /\.(js|css)$/.test(url),
    );
    for (const file of code) fetch(file).catch(console.warn);
  });
}
