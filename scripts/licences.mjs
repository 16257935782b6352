// Gathers the licence texts of everything that is built into the page and the package.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, output, root } from "./setup/shell.mjs";
import { wasmTarget } from "./setup/wasm-target.mjs";

/** The packages that the page imports. What they depend on is followed. */
const BUNDLED = /^(preact|@preact\/|@codemirror\/|@viz-js\/|@fontsource|d3-|katex|valibot|idb$)/;

/** @param {string} folder */
const manifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** @returns {[title: string, folder: string][]} */
function npmPackages() {
  const names = new Set(
    Object.keys(manifest(root).devDependencies).filter((name) => BUNDLED.test(name)),
  );
  for (const name of names) {
    for (const needed of Object.keys(manifest(join(root, "node_modules", name)).dependencies ?? {}))
      names.add(needed);
  }
  return [...names].sort().map((name) => {
    const folder = join(root, "node_modules", name);
    return [`${name} ${manifest(folder).version} (${manifest(folder).license})`, folder];
  });
}

/** @returns {[title: string, folder: string][]} */
function crates() {
  const cargo = (/** @type {string[]} */ ...args) =>
    output("cargo", args) ?? fail(`cargo ${args[0]} failed.`);
  const linked = cargo(
    "tree",
    "--target",
    wasmTarget,
    "--edges=normal,no-proc-macro",
    "--prefix=none",
  );
  /** @type {{ name: string, version: string, license: string, source: string | null, manifest_path: string }[]} */
  const known = JSON.parse(
    cargo("metadata", "--format-version=1", "--filter-platform", wasmTarget),
  ).packages;
  return known
    .filter(
      ({ name, version, source }) => source && `\n${linked}`.includes(`\n${name} v${version}`),
    )
    .map(({ name, version, license, manifest_path }) => [
      `${name} ${version} (${license})`,
      dirname(manifest_path),
    ]);
}

/** @param {string} path */
export function writeLicences(path) {
  /** @type {[string, string][]} */
  const parts = [["Tropiscope (MIT OR Apache-2.0)", root], ...npmPackages(), ...crates()];
  const sections = parts.map(([title, folder]) => {
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isFile() && /^(licen[cs]e|copying|unlicense)/i.test(entry.name),
    );
    return [
      `${"=".repeat(72)}\n${title}`,
      ...files.map(({ name }) => readFileSync(join(folder, name), "utf8")),
    ].join("\n\n");
  });
  // The mark tells browsers the encoding, which static hosts often do not.
  writeFileSync(
    path,
    [`\ufeff${readFileSync(join(root, "NOTICES.md"), "utf8")}`, ...sections].join("\n"),
  );
}
