// Reads a JSON array of custom resources, and prints a line for each thing that their operators' schemas refuse.
// Usage: node custom-resources.mjs FOLDER, where FOLDER has this folder's package.json installed.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const PACKAGES = {
  "cert-manager.io": "cert-manager",
  "gateway.envoyproxy.io": "envoy-gateway",
  "gateway.networking.k8s.io": "gateway-api",
  "monitoring.coreos.com": "prometheus-operator",
  "postgresql.cnpg.io": "cloudnative-pg",
};

/** The validators let unknown fields pass, but they read only those that they know. */
function noteUnread(value, path, unread) {
  if (typeof value !== "object" || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, child] of Object.entries(value)) {
    unread.add(`${path}/${key}`);
    copy[key] = noteUnread(child, `${path}/${key}`, unread);
  }
  return new Proxy(copy, {
    get(target, key) {
      unread.delete(`${path}/${String(key)}`);
      return target[key];
    },
  });
}

async function problemsOf(resource) {
  const { apiVersion, kind } = resource;
  const name = PACKAGES[apiVersion.split("/")[0]];
  const file = resolve(process.argv[2], `node_modules/@kubernetes-models/${name}/${apiVersion}/${kind}.js`);
  const unread = new Set();
  try {
    const models = await import(pathToFileURL(file));
    models[kind].prototype.validate.call(noteUnread(resource, "", unread));
  } catch (error) {
    return [error.code === "ERR_MODULE_NOT_FOUND" ? `no schema for ${apiVersion}` : error.message];
  }
  return [...unread].map((path) => `unknown field ${path}`);
}

for (const resource of JSON.parse(readFileSync(0, "utf8"))) {
  for (const problem of await problemsOf(resource)) {
    console.log(`${resource.kind}/${resource.metadata.name}: ${problem}`);
  }
}
