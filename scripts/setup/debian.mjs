// Debian packages unpacked into the cache: no root needed, and no clash with installed ones.
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cache, isRoot, output, run, say, succeeds, which } from "./shell.mjs";

const aptState = join(cache, "apt");
const aptOptions = [
  `Dir::State::Lists=${join(aptState, "lists")}`,
  `Dir::Cache=${aptState}`,
  "APT::Sandbox::User=root",
].flatMap((option) => ["-o", option]);
let hasTriedLists = false;

export function hasApt() {
  return which("apt-get") !== undefined;
}

/**
 * For programs that do not run unpacked. It needs root, and does nothing without.
 * @param {string} what @param {string[]} names
 */
export function installAsRoot(what, names) {
  if (!isRoot || !hasApt()) return;
  say(`Installing ${what}`);
  // One source that is out of reach fails it, though the others may have the packages.
  succeeds("apt-get", ["-qq", "update"]);
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  succeeds("apt-get", ["-qq", "install", "--yes", "--no-install-recommends", ...names], { env });
}

/** If it fails, the lists may still do; whatever they lack is skipped. */
function refreshLists() {
  if (hasTriedLists) return;
  say("Reading Debian's package lists");
  mkdirSync(join(aptState, "lists", "partial"), { recursive: true });
  succeeds("apt-get", [...aptOptions, "-qq", "update"]);
  hasTriedLists = true;
}

/**
 * The packages that `apt-get install` would add for these, or undefined if it does not know them.
 * Asking apt keeps versioned names such as libllvm22 out of these scripts.
 * @param {string[]} names
 */
export function withMissingDependencies(names) {
  refreshLists();
  const simulate = [...aptOptions, "--simulate", "--no-install-recommends", "install", ...names];
  const plan = output("apt-get", simulate);
  if (plan === undefined) return undefined;
  const added = [...plan.matchAll(/^Inst (\S+)/gm)].map((match) => String(match[1]));
  return [...new Set([...names, ...added])];
}

/** Says whether they could be downloaded. @param {string[]} names @param {string} folder */
export function unpack(names, folder) {
  mkdirSync(folder, { recursive: true });
  const downloads = mkdtempSync(join(cache, "debs-"));
  const isFetched = succeeds("apt-get", [...aptOptions, "-q", "download", ...names], {
    cwd: downloads,
  });
  for (const file of isFetched ? readdirSync(downloads) : [])
    run("dpkg", ["-x", join(downloads, file), folder]);
  rmSync(downloads, { recursive: true });
  return isFetched;
}

/** Where the shared libraries of unpacked packages are. @param {string} folder */
export function libraryFolders(folder) {
  const lib = join(folder, "usr", "lib");
  const multiarch = readdirSync(lib).filter((name) => name.includes("-linux-"));
  return [lib, ...multiarch.map((name) => join(lib, name))];
}
