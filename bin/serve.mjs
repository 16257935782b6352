import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pipeline, Readable } from "node:stream";
import sirv from "sirv";

/** @typedef {{ name: string } & ({ data: Uint8Array } | { path: string })} ServedFile */

/** Another name may be a site that has pointed itself at this machine, to read the files. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/**
 * What is served in front of the folder, by path: a page that knows of the files, and the files.
 * @param {string} folder @param {ServedFile[]} files
 * @returns {Map<string, { type: string, body(): string | Uint8Array | Readable }>}
 */
function routesFor(folder, files) {
  const routes = new Map();
  if (files.length === 0) return routes;
  // The page opens each set once in a tab, and tells sets apart by this.
  const base = `opened/${randomUUID()}/`;
  const mark = `<meta name="tropiscope-files" content="${base}" />`;
  const page = () =>
    readFileSync(join(folder, "index.html"), "utf8").replace("</head>", `${mark}</head>`);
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
 * Serves a folder on loopback, and any files for its page to open. Port 0 takes any free one.
 * @param {string} folder @param {number} port @param {ServedFile[]} [files]
 */
export async function serve(folder, port, files = []) {
  // `dev` looks files up at each request, so that a rebuild is served without a restart.
  const site = sirv(folder, { dev: true, etag: true });
  const routes = routesFor(folder, files);

  /** @param {import("node:http").IncomingMessage} request @param {import("node:http").ServerResponse} response */
  function answer(request, response) {
    if (!OWN_HOST.test(request.headers.host ?? ""))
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
      // A file that has gone breaks the response off, which the page reports.
      return body instanceof Readable ? pipeline(body, response, () => {}) : response.end(body);
    }
    // Nothing here is read in parts, and sirv throws on a range that runs backwards.
    delete request.headers.range;
    site(request, response);
  }

  const server = createServer((request, response) => {
    try {
      answer(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, url: `http://127.0.0.1:${address.port}/` };
}
