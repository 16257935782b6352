// Expands the command line's paths into a list of readable files, looking inside any folders.
import { accessSync, constants, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";

/** How many levels of subfolders are searched. */
const MAX_FOLDER_DEPTH = 6;
/** Plain explanations of the commonest file system errors, by error code. */
const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["EACCES", "permission is denied"],
]);

/**
 * Returns the result of `work`, and rethrows a file system error with a message that names the
 * path.
 * @template T
 * @param {string} path
 * @param {() => T} work
 */
function withReadErrors(path, work) {
  try {
    return work();
  } catch (error) {
    const { code = "", message } = /** @type {NodeJS.ErrnoException} */ (error);
    throw new Error(`Cannot read ${path}: ${REASONS.get(code) ?? message}.`);
  }
}

/** @param {string} path */
const statsOf = (path) => withReadErrors(path, () => statSync(path));

/**
 * Returns the files in a folder and its subfolders, except hidden ones. Each is named by its path
 * from the top folder. Special files, and folders that lie too deep, are added to `skipped`.
 * @param {string} top
 * @param {string[]} skipped
 */
function filesUnder(top, skipped) {
  /** @type {{ path: string, name: string, isBrokenLink?: boolean }[]} */
  const files = [];
  // A symbolic link may lead back to a folder that has been listed. The nearest way to it is used.
  const listed = new Set();
  /** @type {string[][]} */
  const queue = [[]];
  for (const parents of queue) {
    const folder = join(top, ...parents);
    if (listed.has(realpathSync(folder))) continue;
    listed.add(realpathSync(folder));
    const names = withReadErrors(folder, () => readdirSync(folder));
    for (const name of names.filter((name) => !name.startsWith(".")).sort()) {
      const path = join(folder, name);
      const stats = withReadErrors(path, () => statSync(path, { throwIfNoEntry: false }));
      if (!stats || stats.isFile())
        files.push({ path, name: [...parents, name].join("/"), isBrokenLink: !stats });
      else if (stats.isDirectory() && parents.length < MAX_FOLDER_DEPTH)
        queue.push([...parents, name]);
      else skipped.push(path);
    }
  }
  return files;
}

/**
 * Returns the files that the paths name, without duplicates, and a warning for anything skipped. A
 * folder stands for the files under it. Regular files are not read yet.
 * @param {string[]} paths
 */
export function listFiles(paths) {
  /** @type {string[]} */
  const skipped = [];
  /** @type {ReturnType<typeof filesUnder>} */
  const listed = paths.flatMap((path) =>
    statsOf(path).isDirectory() ? filesUnder(path, skipped) : [{ path, name: basename(path) }],
  );
  if (paths.length > 0 && listed.length === 0)
    throw new Error(`There are no files in ${paths.join(", ")}.`);
  const distinct = [...new Map(listed.map((file) => [resolve(file.path), file])).values()];
  // If any two files have the same name, every file is named by its path instead.
  const namesClash = new Set(distinct.map(({ name }) => name)).size < distinct.length;
  const files = distinct.map(({ path, name, isBrokenLink }) => {
    // Kaldi's folders often contain broken links. As an empty file, such a link stops the run only
    // if the job needs it.
    if (isBrokenLink) return { path, name: namesClash ? path : name, data: Buffer.alloc(0) };
    withReadErrors(path, () => accessSync(path, constants.R_OK));
    // A pipe or another special file is read now, because it can be read only once and in order.
    const content = statsOf(path).isFile()
      ? {}
      : { data: withReadErrors(path, () => readFileSync(path)) };
    return { path, name: namesClash ? path : name, ...content };
  });
  const brokenLinks = distinct.filter((file) => file.isBrokenLink).map((file) => file.path);
  const warnings = [
    ...describeAll("Broken links count as empty files", brokenLinks),
    ...describeAll("These were not looked into, but may be given as further arguments", skipped),
  ];
  return { files, warnings };
}

/**
 * Returns a line that names the first of the paths, or no line if there are none.
 * @param {string} statement
 * @param {string[]} paths
 */
function describeAll(statement, paths) {
  const more = paths.length > 1 ? ` and ${paths.length - 1} more` : "";
  return paths.length > 0 ? [`${statement}: ${paths[0]}${more}.`] : [];
}
