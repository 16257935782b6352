// The files that the arguments name.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";

const LARGEST_FILE = 256 * 2 ** 20;
const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["EACCES", "permission is denied"],
]);

/** @template T @param {string} path @param {() => T} work */
function reading(path, work) {
  try {
    return work();
  } catch (error) {
    const { code = "", message } = /** @type {NodeJS.ErrnoException} */ (error);
    throw new Error(`Cannot read ${path}: ${REASONS.get(code) ?? message}.`);
  }
}

/** @param {string} path */
const statusOf = (path) => reading(path, () => statSync(path));

/** A folder stands for the files directly in it, hidden ones aside. @param {string[]} paths */
export function readFiles(paths) {
  /** @type {string[]} */
  const warnings = [];
  const listed = paths.flatMap((path) => {
    if (!statusOf(path).isDirectory()) return [path];
    const names = reading(path, () => readdirSync(path)).filter((name) => !name.startsWith("."));
    return names.sort().flatMap((name) => {
      const inner = join(path, name);
      if (statusOf(inner).isFile()) return [inner];
      warnings.push(`${inner} was not looked into. Name it too if it is needed.`);
      return [];
    });
  });
  if (paths.length > 0 && listed.length === 0)
    throw new Error(`There are no files in ${paths.join(", ")}.`);
  const distinct = [...new Map(listed.map((path) => [resolve(path), path])).values()];
  const byName = new Map(distinct.map((path) => [basename(path), path]));
  const namesClash = byName.size < distinct.length;
  const files = distinct.map((path) => {
    if (statusOf(path).size > LARGEST_FILE) throw new Error(`${path} is over the limit of 256 MB.`);
    return {
      path,
      name: namesClash ? path : basename(path),
      data: reading(path, () => readFileSync(path)),
    };
  });
  return { files, warnings };
}
