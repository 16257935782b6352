import { execFileSync } from "node:child_process";

/** @param {number[]} values @param {number} share */
export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? Number.NaN;
}

/** @param {number[]} values */
export const median = (values) => percentile(values, 0.5);

/**
 * The median milliseconds of `work`, after calls that let the compiler settle, and its last result.
 * @template T @param {number} repeats @param {() => T} work
 */
export function timed(repeats, work, warmUps = 2) {
  const times = [];
  let result;
  for (let call = -warmUps; call < repeats; call++) {
    /** @type {{ free?: () => void } | undefined} */ (result)?.free?.();
    const began = performance.now();
    result = work();
    if (call >= 0) times.push(performance.now() - began);
  }
  return { ms: median(times), result: /** @type {T} */ (result) };
}

/** @param {number} value */
export const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en");

/** Prints a Markdown table, a row at a time. @param {string} title @param {string[]} columns */
export function table(title, columns) {
  const row = (/** @type {(string | number)[]} */ ...cells) =>
    console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
  return row;
}

/** The bound, with a mark if it is missed. A miss is reported and does not fail the run. @param {boolean} isMet @param {string} bound */
export const against = (isMet, bound) => (isMet ? bound : `${bound}: **missed**`);

/** Those named on the command line, or else all. @param {Record<string, () => unknown>} jobs */
export async function runJobs(jobs) {
  const chosen = process.argv.slice(2);
  for (const [name, job] of Object.entries(jobs))
    if (chosen.length === 0 || chosen.includes(name)) await job();
}

/** Runs a shell command, and returns what it prints. Its log is shown only if it fails. @param {string} command */
export const shellOutput = (command) =>
  execFileSync("bash", ["-o", "pipefail", "-c", command], { stdio: "pipe", encoding: "utf8" });

/** Returns the CPU seconds of a shell command, with all its threads and processes. @param {string} command */
export function cpuSecondsOf(command) {
  const times = shellOutput(
    `TIMEFORMAT='%U %S'; { time { ${command}; } >/dev/null 2>&3; } 3>&2 2>&1`,
  );
  return times.split(" ").reduce((sum, seconds) => sum + Number(seconds), 0);
}
