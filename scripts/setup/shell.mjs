// Running programs, with nothing but Node: these scripts start before `npm ci` has.
import { spawnSync, spawn as start } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { getPriority, homedir, setPriority } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {Record<string, string>} Env */
/** @typedef {{ cwd?: string, env?: Env, timeout?: number }} RunOptions */

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Tools live outside the checkout so that every clone shares them. */
export const cache =
  process.env.TROPISCOPE_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "tropiscope");

/** Other people's real files, which some tests and benchmarks use if they are there. */
export const corpus = process.env.TROPISCOPE_CORPUS ?? join(root, "..", "shared", "corpus");

export const isRoot = process.getuid?.() === 0;

/** @param {string} message */
export function say(message) {
  console.error(`» ${message}`);
}

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(`✗ ${message}`);
  process.exit(1);
}

/** @param {string} program @param {string[]} args @param {RunOptions} options @param {"inherit" | "pipe"} stdio */
function spawn(program, args, { cwd = root, env, timeout }, stdio) {
  const environment = { ...process.env, ...env };
  return spawnSync(program, args, {
    cwd,
    env: environment,
    timeout,
    stdio,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
}

/** @param {string} program @param {string[]} args @param {RunOptions} [options] */
export function succeeds(program, args, options = {}) {
  return spawn(program, args, options, "inherit").status === 0;
}

/** @param {string} program @param {string[]} args @param {RunOptions} [options] */
export function run(program, args, options = {}) {
  if (!succeeds(program, args, options)) fail(`This failed: ${program} ${args.join(" ")}`);
}

/**
 * As `run`, while other work goes on. With `givesWay`, that work gets the cores first. With
 * `outputFile`, what the program prints goes there.
 * @param {string} program @param {string[]} args
 * @param {{ env?: Env, givesWay?: boolean, outputFile?: string }} [options]
 */
export async function runAlongside(program, args, { env, givesWay, outputFile } = {}) {
  const stdout = outputFile ? openSync(outputFile, "w") : 2;
  const child = start(program, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ["ignore", stdout, 2],
  });
  if (outputFile) closeSync(stdout);
  if (givesWay && child.pid) setPriority(child.pid, Math.min(getPriority() + 10, 19));
  const [status] = await once(child, "close");
  if (status !== 0) fail(`This failed: ${program} ${args.join(" ")}`);
}

/**
 * What the program printed, or undefined if it failed or is missing.
 * @param {string} program @param {string[]} args @param {RunOptions} [options]
 */
export function output(program, args, options = {}) {
  const result = spawn(program, args, options, "pipe");
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** The first of the programs that is on PATH. @param {string[]} names */
export function which(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** A search-path variable with folders put first. @param {string} name @param {string[]} folders */
export function prepend(name, ...folders) {
  return [...folders, process.env[name]].filter(Boolean).join(delimiter);
}

/** A program that an npm package installed. @param {string} name */
export function npmTool(name) {
  return join(root, "node_modules", ".bin", name);
}
