// The command `tropiscope tune`, which decodes a test set at many beams θ and recommends one.
// Search errors are counted against a reference decode, which is unpruned or has a very wide beam.
import { init, tune as sweep } from "tropiscope";
import { parseNumber, parseOptionalChoice } from "./arguments.mjs";
import { filesToOpen } from "./opening.mjs";
import { printSummary, showProgress, warn, warnOnFailure } from "./terminal.mjs";

/**
 * Formats a count with commas between the thousands.
 * @param {number} count
 */
const formatCount = (count) => count.toLocaleString("en");

/**
 * Returns the lines of a right-aligned table, with a row for each θ and one for the reference
 * decode.
 * @param {import("tropiscope").Tuning} tuning
 */
function formatTable({ rows, reference, recommended, frames, unit }) {
  // A row for θ = ∞ is the same as an unpruned reference decode, which then needs no row.
  const rowsIncludeReference = reference.kind === "unpruned" && rows.at(-1)?.theta === Infinity;
  const body = [...rows, ...(rowsIncludeReference ? [] : [reference])].map((row) => [
    row === reference ? reference.kind : String(row.theta).replace("Infinity", "∞"),
    formatCount(row.wordErrors),
    `${((100 * row.wordErrors) / Math.max(row.words, 1)).toFixed(2)}%`,
    formatCount(row.searchErrors),
    formatCount(row.survivors),
    (row.survivors / Math.max(frames, 1)).toFixed(1),
    ...[row.substitutions, row.deletions, row.insertions].map(formatCount),
    row.theta === recommended ? "←" : "",
  ]);
  const lines = [
    [
      "θ",
      `${unit} errors`,
      "rate",
      "search errors",
      "survivors",
      "a frame",
      "sub",
      "del",
      "ins",
      "",
    ],
    ...body,
  ];
  const width = (/** @type {number} */ column) =>
    Math.max(...lines.map((line) => line[column]?.length ?? 0));
  return lines.map((line) =>
    line
      .map((cell, column) => cell.padStart(width(column)))
      .join("  ")
      .trimEnd(),
  );
}

/**
 * Returns the lines on the recommended scale and word penalty.
 * @param {import("tropiscope").WeightTuning} weights
 */
function formatWeights({ scale, wordPenalty, reasons, otherDecoders }) {
  return [
    `Recommended: scale ${scale} and word penalty ${wordPenalty}`,
    ...reasons,
    "The same setting for other decoders:",
    ...otherDecoders.map((line) => `  ${line}`),
    "",
    "At that scale and penalty, each θ gives:",
    "",
  ];
}

/**
 * Returns the whole report as text.
 * @param {import("tropiscope").Tuning} tuning
 */
function formatReport(tuning) {
  const { utterances, frames, reference, floor, recommended, reasons, kaldi, unit, weights } =
    tuning;
  const verdict =
    recommended === null
      ? "There is no recommendation. See any warnings, or try wider θs."
      : `Recommended: θ = ${recommended}`;
  return [
    `Utterances: ${formatCount(utterances)}. ${unit === "word" ? "Words" : "Characters"}: ${formatCount(reference.words)}. Frames: ${formatCount(frames)}.`,
    "",
    ...(weights ? formatWeights(weights) : []),
    ...formatTable(tuning),
    "",
    `The last three columns split the ${unit} errors into substitutions, deletions and insertions.`,
    `The floor, with the narrowest θ in each frame that keeps the best path: ${formatCount(floor)} survivors.`,
    "",
    verdict,
    ...reasons,
    ...(weights && recommended !== null
      ? [
          `Decode with --scale ${weights.scale} --word-penalty ${weights.wordPenalty} --theta ${String(recommended).replace("Infinity", "inf")}${tuning.kappa ? ` --kappa ${tuning.kappa}` : ""}`,
        ]
      : []),
    ...(kaldi ? ["", `For Kaldi: ${kaldi.flags}`, ...kaldi.differences] : []),
  ].join("\n");
}

/**
 * Runs the command, and prints its report as text or as JSON.
 * @param {string[]} paths
 * @param {import("./arguments.mjs").Flags} flags
 */
export async function tune(paths, flags) {
  const { files, options, warnings } = filesToOpen(paths, flags);
  const { thetas, reference } = flags;
  await init();
  const tuning = await warnOnFailure(warnings, () =>
    sweep(files, {
      ...options,
      // `?? 0` is only for the type checker: `parseNumber` returns a number for any text it accepts.
      thetas: thetas?.split(",").map((text) => parseNumber("Each of --thetas", text.trim()) ?? 0),
      kappa: parseNumber("--kappa", flags.kappa),
      reference: parseOptionalChoice("--reference", reference, ["unpruned", "wide"]),
      threads: parseNumber("--threads", flags.threads),
      unit: parseOptionalChoice("--unit", flags.unit, ["auto", "word", "character"]),
      dropPunctuation: flags["drop-punctuation"],
      noiseWords: flags["noise-words"]?.split(/[,\s]+/).filter(Boolean),
      weights: flags.weights,
      onOpen: printSummary,
      onProgress: showProgress,
    }),
  );
  warnings.push(...tuning.warnings);
  if (flags.json) return console.log(JSON.stringify({ ...tuning, warnings }));
  warnings.forEach(warn);
  console.log(formatReport(tuning));
}
