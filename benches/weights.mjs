// `tune --weights` with a large n-gram model, beside a grid search with pyctcdecode. It then runs
// flashlight and pyctcdecode at the converted setting. The arguments are as for language-model.mjs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { init, open } from "tropiscope";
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

const { scale, wordPenalty, conversions } = ours;

/** Counts the sentences that flashlight writes as we do, at the converted setting and at spoiled ones. */
function checkFlashlight() {
  const { outputs } = measure(
    "ours",
    arpa,
    folder,
    { scale, wordPenalty, theta: 30, kappa: 3000 },
    1,
  );
  const beams = {
    sil_score: 0,
    log_add: false,
    beam_size: 1000,
    beam_size_token: 12,
    beam_threshold: 10,
  };
  const { lmWeight, alpha, beta } = conversions;
  const count = table(`Sentences, of ${outputs.length}, that flashlight writes as we do`, [
    "setting",
    "sentences",
  ]);
  for (const [name, weights] of Object.entries({
    "as converted": { lm_weight: lmWeight, word_score: beta },
    "without the factor ln 10": { lm_weight: alpha, word_score: beta },
    "with the bonus negated": { lm_weight: lmWeight, word_score: -beta },
  })) {
    const theirs = measure("flashlight", arpa, folder, { ...beams, ...weights }, 1).outputs;
    const isSame = (/** @type {string[]} */ words, /** @type {number} */ at) =>
      words.join(" ") === outputs[at]?.join(" ").toLowerCase();
    count(name, theirs.filter(isSame).length);
  }
}

/**
 * pyctcdecode adds up a sentence's alignments, so it often writes other words than we do. But for the same
 * words, its model and its bonus must add what our graph cost and penalty do, divided by the scale.
 */
async function checkPyctcdecode() {
  await init();
  const pathOf = (/** @type {string} */ name) => join(folder, name);
  const logits = readdirSync(folder)
    .filter((name) => name.endsWith(".npy"))
    .map(pathOf);
  const files = [arpa, pathOf("vocab.json"), ...logits].map((path) => ({
    name: basename(path),
    path,
  }));
  const { results } = open(files, { kind: "logit", scale, wordPenalty }).decodeAll({
    theta: 12,
    nbest: 20,
  });
  const script = fileURLToPath(new URL("pyctcdecode_scores.py", import.meta.url));
  const args = [script, arpa, folder, conversions.alpha, conversions.beta, ...logits].map(String);
  /** @type {Map<string, number>} */
  const theirs = new Map(
    JSON.parse(String(execFileSync(process.env.PEER_PYTHON ?? "", args, { stdio: "pipe" }))),
  );
  const differences = results
    .flatMap(({ alternatives = [] }) => alternatives)
    .filter(({ text }) => theirs.has(text.toLowerCase()))
    .map(({ text, cost, scoreCost }) =>
      Math.abs(cost / scale - scoreCost + Number(theirs.get(text.toLowerCase()))),
    )
    // If a sentence ends with a separator, pyctcdecode also scores an empty word, at KenLM's −100.
    .filter((difference) => difference < 100 * conversions.lmWeight);
  assert.ok(differences.length > 0 && Math.max(...differences) < 1e-3, String(differences));
  console.log(
    `\npyctcdecode weighs ${differences.length} shared sentences as we do, to within 0.001.`,
  );
}

await checkPyctcdecode();
checkFlashlight();
