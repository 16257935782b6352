// `tropiscope tune`.
import { init, tune as sweep } from "tropiscope";
import { numberIn, wordIn } from "./arguments.mjs";
import { filesToOpen } from "./opening.mjs";
import { showProgress, warn } from "./terminal.mjs";

/** @param {number} count */
const grouped = (count) => count.toLocaleString("en");

/** @param {import("tropiscope").Tuning} tuning */
function table({ rows, reference, recommended, frames }) {
  const hasReference = reference.kind === "unpruned" && rows.at(-1)?.theta === Infinity;
  const cells = [...rows, ...(hasReference ? [] : [reference])].map((row) => [
    row === reference ? reference.kind : String(row.theta).replace("Infinity", "∞"),
    grouped(row.wordErrors),
    `${((100 * row.wordErrors) / Math.max(row.words, 1)).toFixed(2)}%`,
    grouped(row.searchErrors),
    grouped(row.survivors),
    (row.survivors / Math.max(frames, 1)).toFixed(1),
    row.theta === recommended ? "←" : "",
  ]);
  const lines = [
    ["θ", "word errors", "rate", "search errors", "survivors", "a frame", ""],
    ...cells,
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

/** @param {import("tropiscope").Tuning} tuning */
function report(tuning) {
  const { utterances, frames, reference, floor, recommended, reasons, kaldi } = tuning;
  const verdict =
    recommended === null
      ? "There is no recommendation. See any warnings, or try wider θs."
      : `Recommended: θ = ${recommended}`;
  return [
    `Utterances: ${grouped(utterances)}. Words: ${grouped(reference.words)}. Frames: ${grouped(frames)}.`,
    "",
    ...table(tuning),
    "",
    `The floor, with the narrowest θ in each frame that keeps the best path: ${grouped(floor)} survivors.`,
    "",
    verdict,
    ...reasons,
    ...(kaldi ? ["", `For Kaldi: ${kaldi.flags}`, ...kaldi.differences] : []),
  ].join("\n");
}

/** @param {string[]} paths @param {import("./arguments.mjs").Flags} flags */
export async function tune(paths, flags) {
  const { files, options, warnings } = filesToOpen(paths, flags);
  const { thetas, reference } = flags;
  await init();
  const tuning = await sweep(files, {
    ...options,
    thetas: thetas?.split(",").map((text) => numberIn("Each of --thetas", text.trim()) ?? 0),
    kappa: numberIn("--kappa", flags.kappa),
    reference:
      reference === undefined ? reference : wordIn("--reference", reference, ["unpruned", "wide"]),
    threads: numberIn("--threads", flags.threads),
    onProgress: showProgress,
  });
  warnings.push(...tuning.warnings);
  if (flags.json) return console.log(JSON.stringify({ ...tuning, warnings }));
  warnings.forEach(warn);
  console.log(report(tuning));
}
