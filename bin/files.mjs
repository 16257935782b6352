// The files that the arguments name.
import { accessSync, constants, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";

const DEEPEST_FOLDER = 3;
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

/**
 * The files under a folder, hidden ones aside, each named by its path from there.
 * @param {string} folder @param {string[]} warnings @param {string[]} [above]
 * @returns {{ path: string, name: string }[]}
 */
function filesUnder(folder, warnings, above = []) {
  const names = reading(folder, () => readdirSync(folder)).filter((name) => !name.startsWith("."));
  return names.sort().flatMap((name) => {
    const path = join(folder, name);
    // Kaldi's folders often have links to files that are gone.
    const status = reading(path, () => statSync(path, { throwIfNoEntry: false }));
    if (status?.isFile()) return [{ path, name: [...above, name].join("/") }];
    if (status?.isDirectory() && above.length < DEEPEST_FOLDER)
      return filesUnder(path, warnings, [...above, name]);
    warnings.push(`${path} was not looked into. Name it too if it is needed.`);
    return [];
  });
}

/** A folder stands for the files under it. None is read yet. @param {string[]} paths */
export function listFiles(paths) {
  /** @type {string[]} */
  const warnings = [];
  const listed = paths.flatMap((path) =>
    statusOf(path).isDirectory() ? filesUnder(path, warnings) : [{ path, name: basename(path) }],
  );
  if (paths.length > 0 && listed.length === 0)
    throw new Error(`There are no files in ${paths.join(", ")}.`);
  const distinct = [...new Map(listed.map((file) => [resolve(file.path), file])).values()];
  const namesClash = new Set(distinct.map(({ name }) => name)).size < distinct.length;
  const files = distinct.map(({ path, name }) => {
    reading(path, () => accessSync(path, constants.R_OK));
    // A pipe can be read only once, and only in order.
    const content = statusOf(path).isFile()
      ? {}
      : { data: reading(path, () => readFileSync(path)) };
    return { path, name: namesClash ? path : name, ...content };
  });
  return { files, warnings };
}
