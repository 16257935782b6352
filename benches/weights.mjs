// `tune --weights` with a large n-gram model, beside a grid search with pyctcdecode. It then runs
// flashlight and pyctcdecode at the converted setting. The arguments are as for language-model.mjs.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { measure } from "./language-model-measure.mjs";
import { settingsFor } from "./language-model-settings.mjs";
import { against, cpuSecondsOf, rounded, table } from "./measure.mjs";

const [ALPHAS, BETAS] = [
  [0.3, 0.5, 0.7, 0.9],
  [0, 1, 2],
];
const [arpa = "", folder = ""] = process.argv.slice(2);

/** Returns our recommendation, and the CPU seconds of the whole command. */
function tuneWeights() {
  const program = fileURLToPath(new URL("../bin/tropiscope.mjs", import.meta.url));
  const scratch = mkdtempSync(join(tmpdir(), "tropiscope-bench-"));
  const report = join(scratch, "report.json");
  const seconds = cpuSecondsOf(
    `'${process.execPath}' '${program}' tune '${arpa}' '${folder}' --weights --threads 1 --json > '${report}'`,
  );
  /** @type {import("tropiscope").WeightTuning} */
  const weights = JSON.parse(readFileSync(report, "utf8")).weights;
  rmSync(scratch, { recursive: true });
  return { seconds, ...weights };
}

/** Returns the grid's fewest errors and its CPU seconds, with one load. @param {object} search */
function searchGrid(search) {
  const points = ALPHAS.flatMap((alpha) =>
    BETAS.map((beta) =>
      measure("pyctcdecode", arpa, folder, { weights: { alpha, beta }, search }, 1),
    ),
  );
  const ms = points.reduce((sum, { cpuMs }) => sum + cpuMs, points[0]?.loadCpuMs ?? 0);
  return { seconds: ms / 1000, errors: Math.min(...points.map(({ errors }) => errors)) };
}

const ours = tuneWeights();
const row = table("Tuning the weights", ["tool", "CPU, s", "word errors", "floor"]);
row(
  `ours: scale ${ours.scale}, penalty ${ours.wordPenalty}`,
  rounded(ours.seconds),
  ours.wordErrors,
  "",
);
const tuned = settingsFor(basename(folder)).pyctcdecode.theirs.search;
for (const [name, search] of Object.entries({ "its default beams": {}, "tuned beams": tuned })) {
  const { seconds, errors } = searchGrid(search);
  const isBeaten = ours.seconds < seconds && ours.wordErrors <= errors;
  row(
    `a 4 × 3 grid with pyctcdecode, at ${name}`,
    rounded(seconds),
    errors,
    against(isBeaten, "beaten"),
  );
}

// A right conversion makes a peer write the most of our sentences. So each number is also spoiled.
const { scale, wordPenalty, conversions } = ours;
const { outputs } = measure(
  "ours",
  arpa,
  folder,
  { scale, wordPenalty, theta: 30, kappa: 3000 },
  1,
);
/** @type {Record<string, (weight: number, bonus: number) => object>} */
const PEER_SETTINGS = {
  flashlight: (weight, bonus) => ({
    lm_weight: weight * conversions.lmWeight,
    word_score: bonus * conversions.beta,
    sil_score: 0,
    log_add: false,
    beam_size: 1000,
    beam_size_token: 12,
    beam_threshold: 10,
  }),
  pyctcdecode: (weight, bonus) => ({
    // The offset keeps it from spelling words that the model lacks, as ours cannot.
    weights: {
      alpha: weight * conversions.alpha,
      beta: bonus * conversions.beta,
      unk_score_offset: -1000,
    },
    search: {},
  }),
};
const agreement = table(`Sentences, of ${outputs.length}, that a peer writes as we do`, [
  "peer",
  "as converted",
  "model's weight × 2.3",
  "model's weight ÷ 2.3",
  "bonus negated",
]);
for (const [peer, settingsWith] of Object.entries(PEER_SETTINGS)) {
  const factors = [
    [1, 1],
    [Math.LN10, 1],
    [1 / Math.LN10, 1],
    [1, -1],
  ];
  const counts = factors.map(([weight = 1, bonus = 1]) => {
    const theirs = measure(peer, arpa, folder, settingsWith(weight, bonus), 1).outputs;
    return theirs.filter((words, at) => words.join(" ") === outputs[at]?.join(" ").toLowerCase())
      .length;
  });
  agreement(peer, ...counts);
}
