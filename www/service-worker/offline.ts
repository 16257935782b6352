// The service worker. The page itself comes from the network when there is one, so a new release
// shows at the next visit; the files that it names never change, so they come from the cache.
export {};

/** The build puts it in front. */
declare const BUILD: { release: string; files: string[] };

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const scope = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const PATIENCE_MS = 4000;
const home = scope.registration.scope;
// One host may serve several copies under different paths.
const prefix = `tropiscope ${home} `;
const current = prefix + BUILD.release;

scope.addEventListener("install", (event) => {
  const requests = BUILD.files.map(
    (file) => new Request(new URL(file, home), { cache: "no-cache" }),
  );
  event.waitUntil(
    caches
      .open(current)
      .then((cache) => cache.addAll(requests))
      .then(() => scope.skipWaiting()),
  );
});

/** The release before this one stays, for pages that are still open and may load more of it. */
async function dropOldReleases(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== current);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await scope.clients.claim();
}

scope.addEventListener("activate", (event) => event.waitUntil(dropOldReleases()));

/** It is kept under its file's name, since a host need not have an index for the folder. */
async function keptPage(): Promise<Response | undefined> {
  const kept = await caches.match(`${home}index.html`, { cacheName: current, ignoreVary: true });
  // Some hosts redirect that name, and a browser will not show a response that was redirected.
  return kept && new Response(kept.body, kept);
}

async function page(request: Request): Promise<Response> {
  const kept = await keptPage();
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  if (!kept) return fresh;
  const tooSlow = new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([
    fresh.then(
      (response) => (response.status >= 500 ? kept : response),
      () => kept,
    ),
    tooSlow,
  ]);
}

/** What was not fetched at the start is kept once it has been. */
async function asset(address: string, request: Request): Promise<Response> {
  const kept = await caches.match(address, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(request);
  // A full cache must not keep the page from its file.
  if (response.status === 200)
    await (await caches.open(current)).put(address, response.clone()).catch(() => {});
  return response;
}

scope.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  if (address === home || address === `${home}index.html`) {
    event.respondWith(page(event.request));
  } else if (address.startsWith(`${home}assets/`)) {
    event.respondWith(asset(address, event.request));
  }
});
