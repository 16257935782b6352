// The service worker, which lets the page open offline. The HTML comes from the network if
// possible, so that a new release appears at the next visit. The assets have a hash in their names
// and never change, so they come from the cache.
export {};

/** This release's id and files. scripts/offline-plugin.mjs prepends the definition. */
declare const BUILD: { release: string; files: string[] };

/** The parts of the service worker API that are used here, which TypeScript's DOM types lack. */
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

/** How long to wait for the network before showing the cached page. */
const NETWORK_TIMEOUT_MS = 4000;
/** The URL of the site's folder. */
const siteUrl = worker.registration.scope;
/**
 * The start of each cache's name. It has the URL, because one host may serve several copies of the
 * site under different paths.
 */
const cachePrefix = `tropiscope ${siteUrl} `;
const currentCache = cachePrefix + BUILD.release;

worker.addEventListener("install", (event) => {
  const requests = BUILD.files.map(
    (file) => new Request(new URL(file, siteUrl), { cache: "no-cache" }),
  );
  event.waitUntil(
    caches
      .open(currentCache)
      .then((cache) => cache.addAll(requests))
      .then(() => worker.skipWaiting()),
  );
});

/**
 * Deletes the caches of old releases, and takes control of open pages. The previous release is
 * kept, because a page that is still open may load more of its files.
 */
async function dropOldReleases(): Promise<void> {
  const older = (await caches.keys()).filter(
    (name) => name.startsWith(cachePrefix) && name !== currentCache,
  );
  // The caches are listed in order of creation, so the previous release is the last.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

worker.addEventListener("activate", (event) => event.waitUntil(dropOldReleases()));

/**
 * Returns the cached HTML. It is cached as index.html, because some hosts serve nothing at a
 * folder's own URL.
 */
async function cachedPage(): Promise<Response | undefined> {
  const cached = await caches.match(`${siteUrl}index.html`, {
    cacheName: currentCache,
    ignoreVary: true,
  });
  // Some hosts redirect index.html, and a browser does not show a response that is marked as
  // redirected. A copy has no such mark.
  return cached && new Response(cached.body, cached);
}

/** Returns the HTML from the network, or from the cache if the network fails or is too slow. */
async function fetchPage(request: Request): Promise<Response> {
  const cached = await cachedPage();
  const fromNetwork = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  if (!cached) return fromNetwork;
  const afterTimeout = new Promise<Response>((resolve) =>
    setTimeout(resolve, NETWORK_TIMEOUT_MS, cached),
  );
  return Promise.race([
    fromNetwork.then(
      (response) => (response.status >= 500 ? cached : response),
      () => cached,
    ),
    afterTimeout,
  ]);
}

/**
 * Returns an asset from the cache. An asset that is not there yet is fetched and cached. `address`
 * is its URL without the query. `ignoreVary` is needed because the page's request may have other
 * headers than the one that filled the cache.
 */
async function fetchAsset(address: string, request: Request): Promise<Response> {
  const cached = await caches.match(address, { ignoreVary: true });
  if (cached) return cached;
  const response = await fetch(request);
  // A failure to cache is ignored, so that the page gets its file even when storage is full.
  if (response.status === 200)
    await (await caches.open(currentCache)).put(address, response.clone()).catch(() => {});
  return response;
}

worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  if (address === siteUrl || address === `${siteUrl}index.html`) {
    event.respondWith(fetchPage(event.request));
  } else if (address.startsWith(`${siteUrl}assets/`)) {
    event.respondWith(fetchAsset(address, event.request));
  }
});
