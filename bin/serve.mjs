// The local web server behind `tropiscope [FILE…]`. It serves the built site on the loopback
// interface, together with the files from the command line, which the page then opens.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pipeline, Readable } from "node:stream";
import sirv from "sirv";

/** @typedef {{ name: string } & ({ data: Uint8Array } | { path: string })} ServedFile */

/**
 * The accepted values of the Host header. Any other name could belong to a website that has pointed
 * its DNS at this machine in order to read the files (DNS rebinding).
 */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/**
 * Returns the responses, by URL path, that take precedence over the site's folder: the files, the
 * list of their names, and an index.html with a meta tag that says where they are.
 * @param {string} folder
 * @param {ServedFile[]} files
 * @returns {Map<string, { type: string, body(): string | Uint8Array | Readable }>}
 */
function routesFor(folder, files) {
  const routes = new Map();
  if (files.length === 0) return routes;
  // The page opens a set of files only once in each tab, and tells sets apart by this random path.
  const base = `opened/${randomUUID()}/`;
  const metaTag = `<meta name="tropiscope-files" content="${base}" />`;
  const page = () =>
    readFileSync(join(folder, "index.html"), "utf8").replace("</head>", `${metaTag}</head>`);
  const names = JSON.stringify(files.map(({ name }) => name));
  routes.set("/", { type: "text/html; charset=utf-8", body: page });
  routes.set(`/${base}names`, { type: "application/json", body: () => names });
  for (const [index, file] of files.entries()) {
    const body = () => ("data" in file ? file.data : createReadStream(file.path));
    routes.set(`/${base}${index}`, { type: "application/octet-stream", body });
  }
  return routes;
}

/**
 * Serves the site in `folder` on loopback, with any files for the page to open. Port 0 picks a free
 * port. Returns the server and its URL.
 * @param {string} folder
 * @param {number} port
 * @param {ServedFile[]} [files]
 */
export async function serve(folder, port, files = []) {
  // With `dev`, sirv looks files up at each request, so a rebuild is served without a restart.
  const site = sirv(folder, { dev: true, etag: true });
  const routes = routesFor(folder, files);

  /**
   * Answers a GET or HEAD request from the routes, or else from the site's folder.
   * @param {import("node:http").IncomingMessage} request
   * @param {import("node:http").ServerResponse} response
   */
  function handleRequest(request, response) {
    if (!LOOPBACK_HOST.test(request.headers.host ?? ""))
      return response.writeHead(403).end("Tropiscope answers only to 127.0.0.1 and localhost.");
    if (request.method !== "GET" && request.method !== "HEAD")
      return response.writeHead(405, { Allow: "GET, HEAD" }).end();
    const route = routes.get(request.url?.split("?")[0] ?? "");
    if (route) {
      const body = route.body();
      response.writeHead(200, {
        "Content-Type": route.type,
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
        "Cross-Origin-Resource-Policy": "same-origin",
      });
      // If the file has been deleted, the response is cut off, and the page reports that.
      return body instanceof Readable ? pipeline(body, response, () => {}) : response.end(body);
    }
    // The page makes no range requests, and sirv throws on a range whose end is before its start.
    delete request.headers.range;
    site(request, response);
  }

  const server = createServer((request, response) => {
    try {
      handleRequest(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, url: `http://127.0.0.1:${address.port}/` };
}
