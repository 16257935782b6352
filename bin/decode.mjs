// The command `tropiscope decode`, which prints the best path of each utterance, its alternatives, or its
// words with their times.
import { init, open } from "tropiscope";
import { parseNumber } from "./arguments.mjs";
import { filesToOpen } from "./opening.mjs";
import { printable, printSummary, showProgress, warn, warnOnFailure } from "./terminal.mjs";

/** @typedef {import("./arguments.mjs").Flags} Flags */

/**
 * Decodes every utterance in the files, and returns the results and the warnings.
 * @param {string[]} paths
 * @param {Flags} flags
 */
async function decodeAll(paths, flags) {
  const settings = {
    theta: parseNumber("--theta", flags.theta),
    kappa: parseNumber("--kappa", flags.kappa),
    nbest: parseNumber("--nbest", flags.nbest),
    words: flags.ctm,
    onProgress: showProgress,
  };
  const { files, options, warnings } = filesToOpen(paths, flags);
  await init();
  const opened = await warnOnFailure(warnings, () => open(files, options));
  printSummary(opened.summary);
  const decoded = opened.decodeAll(settings);
  showProgress(1);
  return { ...decoded, warnings: [...warnings, ...decoded.warnings] };
}

/** @typedef {import("tropiscope").Decoded["results"][number]} Result */

/** Kaldi's frame shift, in seconds. */
const DEFAULT_FRAME_SHIFT = 0.01;

/** Rounds a number to four decimals. @param {number} value */
const rounded = (value) => Number(value.toFixed(4));

/** Returns a result's line, and then a line for each of its alternatives. @param {Result} result */
function formatResult({ name, status, cost, text, alternatives = [] }) {
  const remark = status === "partial" ? ", partial: it ends in no final state" : "";
  const outcome = status === "no-path" ? "(no path)" : `${text}  (cost ${rounded(cost)}${remark})`;
  const lines = alternatives.map(
    ({ text, cost, graphCost, scoreCost }, index) =>
      `  ${index + 1}. ${text}  (cost ${rounded(cost)}, graph ${rounded(graphCost)}, scores ${rounded(scoreCost)})`,
  );
  return [`${name}: ${outcome}`, ...lines];
}

/**
 * Returns a line of CTM for each word: the utterance, the channel 1, the start and the length in seconds,
 * the word and its confidence. A field may not contain a space.
 * @param {Result} result
 * @param {number} frameShift
 */
function formatCtm({ name, words = [] }, frameShift) {
  const field = (/** @type {string} */ text) => text.replace(/\s/g, "_");
  // A transcript names an utterance without its file's extension.
  const key = field(name.replace(/\.(npy|npz|csv|tsv|txt)(\.gz)?$/i, ""));
  return words.map(({ word, start, end, confidence }) => {
    const times = [start - 1, end - start + 1].map((frames) => (frames * frameShift).toFixed(3));
    return [key, 1, ...times, field(word), confidence.toFixed(3)].join(" ");
  });
}

/** Returns the seconds between frames. Throws if the options for CTM do not fit. @param {Flags} flags */
function frameShiftOf(flags) {
  const shift = parseNumber("--frame-shift", flags["frame-shift"]);
  if (shift !== undefined && !flags.ctm) throw new Error("--frame-shift is only for --ctm.");
  if (shift !== undefined && !(shift > 0 && Number.isFinite(shift)))
    throw new Error(`--frame-shift must be a finite number above 0, not ${shift}.`);
  if (flags.ctm && flags.nbest !== undefined && !flags.json)
    throw new Error("CTM has no place for alternatives. Give --ctm or --nbest, or add --json.");
  return shift ?? DEFAULT_FRAME_SHIFT;
}

/**
 * Runs the command, and prints its results as text or as JSON.
 * @param {string[]} paths
 * @param {Flags} flags
 */
export async function decode(paths, flags) {
  const frameShift = frameShiftOf(flags);
  const { warnings, results } = await decodeAll(paths, flags);
  if (flags.json) return console.log(JSON.stringify({ warnings, results }));
  for (const warning of warnings) warn(warning);
  for (const result of results) {
    if (flags.ctm && result.status === "no-path")
      warn(`${result.name} has no path, and so no words.`);
    const lines = flags.ctm ? formatCtm(result, frameShift) : formatResult(result);
    for (const line of lines) console.log(printable(line));
  }
}
