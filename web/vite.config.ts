import type { Plugin } from "vite";
import { defineConfig } from "vitest/config";

const server = process.env.WAYMEET_URL ?? "http://127.0.0.1:8080";
const proxy = {
  "/api": { target: server, ws: true },
  "/owntracks": server,
  "/osmand": server,
  "/calendars/": server,
  "/gtfs-rt": server,
};

/** Tells the service worker which hashed files the first screen needs. */
function listShellFiles(): Plugin {
  return {
    name: "list-shell-files",
    enforce: "post",
    generateBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
      const worker = chunks.find((chunk) => chunk.name === "service-worker");
      const app = chunks.find((chunk) => chunk.isEntry && chunk.name === "app");
      if (!worker || !app) return this.error("An entry point is missing from the bundle.");
      // A set's loop also visits what is added to it, so this gathers the imports of imports.
      const scripts = new Set([app]);
      for (const { imports } of scripts)
        for (const chunk of chunks) if (imports.includes(chunk.fileName)) scripts.add(chunk);
      const files = [...scripts].flatMap(({ fileName, viteMetadata }) => [
        fileName,
        ...(viteMetadata?.importedCss ?? []),
        ...(viteMetadata?.importedAssets ?? []),
      ]);
      const paths = new Set(files.map((file) => `/${file}`));
      worker.code = worker.code.replaceAll("SHELL_FILES", JSON.stringify([...paths]));
    },
  };
}

export default defineConfig({
  plugins: [listShellFiles()],
  server: { proxy },
  build: {
    // The content security policy allows no inlined fonts.
    assetsInlineLimit: 0,
    // MapLibre is one large module, loaded on demand.
    chunkSizeWarningLimit: 1300,
    rolldownOptions: {
      input: { app: "index.html", "service-worker": "src/service-worker.ts" },
      output: {
        codeSplitting: {
          groups: [
            // The app waits for its translation, so a translation that imported from the app would never load.
            { name: "count", test: /i18n[\\/]count\.ts$/, priority: 2 },
            // Left alone, the icons and what the first screen shares with later ones make a hundred tiny files.
            { name: "icons", test: /lucide-preact/, priority: 1 },
            {
              name: "shell",
              tags: ["$initial"],
              test: (id) => !/service-worker|main\.tsx|index\.html/.test(id),
            },
          ],
        },
        // A service worker controls only the paths below its own.
        entryFileNames: ({ name }) => (name === "service-worker" ? "[name].js" : "assets/[name]-[hash].js"),
      },
    },
  },
  test: { include: ["src/**/*.test.ts"] },
});
