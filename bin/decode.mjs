// The command `tropiscope decode`, which prints the best path of each utterance.
import { init, open } from "tropiscope";
import { parseNumber } from "./arguments.mjs";
import { filesToOpen } from "./opening.mjs";
import { printable, printSummary, warn, warnOnFailure } from "./terminal.mjs";

/** @typedef {import("./arguments.mjs").Flags} Flags */

/**
 * Decodes every utterance in the files, and returns the results and the warnings.
 * @param {string[]} paths
 * @param {Flags} flags
 */
async function decodeAll(paths, flags) {
  const beam = {
    theta: parseNumber("--theta", flags.theta),
    kappa: parseNumber("--kappa", flags.kappa),
  };
  const { files, options, warnings } = filesToOpen(paths, flags);
  await init();
  const opened = await warnOnFailure(warnings, () => open(files, options));
  printSummary(opened.summary);
  const decoded = opened.decodeAll(beam);
  return { ...decoded, warnings: [...warnings, ...decoded.warnings] };
}

/**
 * Runs the command, and prints its results as text or as JSON.
 * @param {string[]} paths
 * @param {Flags} flags
 */
export async function decode(paths, flags) {
  const { warnings, results } = await decodeAll(paths, flags);
  if (flags.json) return console.log(JSON.stringify({ warnings, results }));
  for (const warning of warnings) warn(warning);
  for (const { name, status, cost, text } of results) {
    const remark = status === "partial" ? ", partial: it ends in no final state" : "";
    const outcome =
      status === "no-path" ? "(no path)" : `${text}  (cost ${Number(cost.toFixed(4))}${remark})`;
    console.log(printable(`${name}: ${outcome}`));
  }
}
