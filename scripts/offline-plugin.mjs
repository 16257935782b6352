// Writes the service worker, with the list of this build's files.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformWithOxc } from "vite";

/** @returns {import("vite").Plugin} */
export function offline() {
  return {
    name: "offline",
    async writeBundle({ dir = "" }) {
      // Every browser that runs the page takes KaTeX's woff2 fonts, and never asks for the others.
      const isWanted = (/** @type {string} */ name) => !/\.(ttf|woff)$|^on-demand$/.test(name);
      const assets = readdirSync(join(dir, "assets")).filter(isWanted);
      const files = ["index.html", ...assets.sort().map((name) => `assets/${name}`)];
      const release = createHash("sha256")
        .update(readFileSync(join(dir, "index.html")))
        .update(files.join())
        .digest("hex")
        .slice(0, 16);
      const source = readFileSync(
        new URL("../www/service-worker/offline.ts", import.meta.url),
        "utf8",
      );
      const { code } = await transformWithOxc(source, "offline.ts");
      const built = `const BUILD = ${JSON.stringify({ release, files })};\n${code.replace("export {};", "")}`;
      writeFileSync(join(dir, "offline.js"), built);
    },
  };
}
