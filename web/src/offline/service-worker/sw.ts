/** Keeps one whole, verified version of the site for use with no network. */

import { cacheName, HANDOVER, type Request, type Stock } from "../messages.ts";
import { accept, acceptedVersion, missingPaths, RECORD, type Version } from "./accepted.ts";

declare const self: ServiceWorkerGlobalScope;
/** From the build: the sha256 of each file but the page, by its address below the site's. */
declare const RELEASE: { version: string; files: Record<string, string> };

const SCOPE = self.registration.scope;
const CACHE = cacheName(SCOPE, RELEASE.version);
const PAGE = "";
const PAGE_FILE = `${SCOPE}index.html`;
const OWN: Version = { version: RELEASE.version, paths: [PAGE, ...Object.keys(RELEASE.files)] };

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const address = event.request.url.split(/[?#]/)[0];
  if (event.request.method !== "GET" || !address.startsWith(SCOPE)) return;
  const path = address === PAGE_FILE ? PAGE : address.slice(SCOPE.length);
  if (OWN.paths.includes(path) || path.startsWith("assets/")) event.respondWith(respond(path, event));
});

self.addEventListener("message", (event) => {
  const request: Request = event.data;
  const answering = request.type === "take-over" ? takeOver() : check(request.version);
  // Storage can fail at any step, and the page must still get its answer.
  const answer = answering.catch((): Stock => ({ version: OWN.version, complete: false }));
  event.waitUntil(answer.then((stock) => event.ports[0].postMessage(stock)));
});

async function respond(path: string, event: FetchEvent): Promise<Response> {
  return (await kept(path).catch(() => undefined)) ?? fetch(event.request);
}

async function kept(path: string): Promise<Response | undefined> {
  // An asset's name tells its content, so a tab that still runs an older version may take it from any cache.
  if (path.startsWith("assets/")) return caches.match(SCOPE + path);
  const version = (await acceptedVersion(SCOPE)) ?? OWN.version;
  return caches.match(SCOPE + path, { cacheName: cacheName(SCOPE, version) });
}

/** If this fails, the browser keeps the version before. What did arrive shortens the next try. */
async function install(): Promise<void> {
  if (!(await fill())) throw new Error("The new version did not arrive whole.");
  await caches.delete(cacheName(SCOPE, HANDOVER));
}

async function check(pageVersion: string): Promise<Stock> {
  const complete = await fill();
  // A page of this version means a first visit, or that the user has come to it already.
  if (complete && pageVersion === OWN.version && !self.registration.waiting) await accept(SCOPE, OWN);
  if (complete) await dropUnusedVersions(pageVersion);
  return { version: OWN.version, complete };
}

async function takeOver(): Promise<Stock> {
  const complete = await fill();
  if (complete) {
    await accept(SCOPE, OWN);
    void self.skipWaiting();
  }
  return { version: OWN.version, complete };
}

/** Gets whatever is missing, and tells whether everything is there now. */
async function fill(): Promise<boolean> {
  const cache = await caches.open(CACHE);
  const missing = await missingPaths(SCOPE, OWN);
  const outcomes = await Promise.allSettled(missing.map(async (path) => cache.put(SCOPE + path, await obtain(path))));
  return outcomes.every((outcome) => outcome.status === "fulfilled");
}

/** Tries the copies at hand before the network, so that nothing is downloaded twice. */
async function obtain(path: string): Promise<Response> {
  const url = SCOPE + path;
  // A host with no directory index has the page only under its file name.
  const addresses = path === PAGE ? [url, PAGE_FILE] : [url];
  const sources = addresses.flatMap((address) => [
    () => caches.match(address),
    () => fetch(address, { cache: "force-cache" }),
    () => fetch(address, { cache: "reload" }),
  ]);
  for (const source of sources) {
    const response = await source().catch(() => undefined);
    if (!response?.ok) continue;
    const content = await response.arrayBuffer();
    const headers = { "Content-Type": response.headers.get("Content-Type") ?? "application/octet-stream" };
    if (await belongsToRelease(path, content)) return new Response(content, { headers });
  }
  throw new Error(`${url} is missing or belongs to another version.`);
}

async function belongsToRelease(path: string, content: ArrayBuffer): Promise<boolean> {
  // Some hosts add to the HTML they serve, so the page is known by the version that it states.
  if (path === PAGE) return new TextDecoder().decode(content).includes(RELEASE.version);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === RELEASE.files[path];
}

/** Only when the asking tab is the last one, since another may still run an older version. */
async function dropUnusedVersions(pageVersion: string): Promise<void> {
  const names = await caches.keys();
  const tabs = await self.clients.matchAll();
  if (tabs.length > 1 || self.registration.installing || self.registration.waiting) return;
  const versions = [RECORD, OWN.version, pageVersion, (await acceptedVersion(SCOPE)) ?? OWN.version];
  const used = versions.map((version) => cacheName(SCOPE, version));
  const others = names.filter((name) => name.startsWith(cacheName(SCOPE, "")) && !used.includes(name));
  await Promise.all(others.map((name) => caches.delete(name)));
}
