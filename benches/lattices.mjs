// Lattices and weight maps of the digits set, beside Kaldi's own programs. It first checks that the two
// agree, and then compares their CPU time. A fresh process includes Node's start and its compiling of
// the wasm. Every time includes reading the files.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { init, open, tune } from "tropiscope";
import { against, cpuSecondsOf, median, rounded, shellOutput, table } from "./measure.mjs";
import { DIGITS_SCALE, digitsFiles } from "./sets.mjs";

const REPEATS = 5;
/** The beams of Kaldi's `steps/decode.sh`. */
const [THETA, KAPPA, DELTA] = [13, 7000, 6];
/** The language model weights and the penalties that Kaldi's `score.sh` tries. */
const GRID = [0, 0.5, 1].flatMap((penalty) =>
  Array.from({ length: 11 }, (_, step) => ({ weight: 7 + step, penalty })),
);

const files = digitsFiles();
const [graph, , model, scores] = files.map(({ path }) => `'${path}'`);

/** Our side of each timed job. */
const OURS = {
  lattices() {
    const opened = open(files, { scale: DIGITS_SCALE });
    for (const index of opened.utterances.keys()) {
      const run = opened.decode(index, { theta: THETA, kappa: KAPPA });
      run.lattice({ delta: DELTA }).free();
      run.free();
    }
  },
  // With one θ, the sweep that follows the search is short.
  map: () => tune(files, { weights: true, thetas: [THETA], threads: 1 }),
};

/** @param {string} archive @param {{ scale?: number, theta?: number, delta?: number }} beams */
const latgen = (archive, { scale = DIGITS_SCALE, theta = THETA, delta = DELTA } = {}) =>
  `latgen-faster-mapped --beam=${theta} --max-active=${KAPPA} --lattice-beam=${delta} --acoustic-scale=${scale} ${model} ${graph} ark:${scores} ark:${archive}`;

/** @param {string} archive @param {{ weight: number, penalty: number }} setting */
const bestPaths = (archive, { weight, penalty }) =>
  `lattice-scale --inv-acoustic-scale=${weight} ark:${archive} ark:- | lattice-add-penalty --word-ins-penalty=${penalty} ark:- ark:- | lattice-best-path ark:- ark,t:-`;

/** @param {string} lines Each is a key and then its fields. */
const fieldsByKey = (lines) =>
  new Map(
    lines
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .map(([key = "", ...fields]) => [key, fields]),
  );

/** Returns Kaldi's outputs as text, by their keys. @param {string} lines */
function textsOf(lines) {
  const symbols = fieldsByKey(readFileSync(files[1]?.path ?? "", "utf8"));
  const names = new Map([...symbols].map(([word, [id]]) => [id, word]));
  return new Map(
    [...fieldsByKey(lines)].map(([key, ids]) => [key, ids.map((id) => names.get(id)).join(" ")]),
  );
}

/** Checks the five best outputs of every utterance against `lattice-to-nbest`. @param {string} folder */
function checkAlternatives(folder) {
  const [archive, graphCosts, scoreCosts] = ["wide", "graph", "scores"].map((name) =>
    join(folder, name),
  );
  shellOutput(latgen(String(archive), { theta: 60, delta: 15 }));
  const texts = textsOf(
    shellOutput(
      `lattice-to-nbest --n=8 --acoustic-scale=${DIGITS_SCALE} ark:${archive} ark:- | nbest-to-linear ark:- ark:/dev/null ark,t:- ark,t:${graphCosts} ark,t:${scoreCosts}`,
    ),
  );
  const [graphs, acoustics] = [graphCosts, scoreCosts].map((path) =>
    fieldsByKey(readFileSync(String(path), "utf8")),
  );
  let numCompared = 0;
  for (const { name, alternatives = [] } of open(files, { scale: DIGITS_SCALE }).decodeAll({
    nbest: 5,
  }).results)
    for (const [rank, ours] of alternatives.entries()) {
      // Kaldi's lattice is sure to have only the outputs within its lattice beam.
      if (ours.cost > (alternatives[0]?.cost ?? 0) + 14.9) break;
      // Kaldi adds in single precision, so it may swap two outputs of almost the same cost.
      const keyAt = (/** @type {number} */ rank) => `${name}-${rank + 1}`;
      const key = [rank, rank - 1, rank + 1].map(keyAt).find((key) => texts.get(key) === ours.text);
      assert.ok(key, `${keyAt(rank)}: ${ours.text}`);
      const costAtRank =
        Number(graphs?.get(keyAt(rank))) + DIGITS_SCALE * Number(acoustics?.get(keyAt(rank)));
      assert.ok(Math.abs(ours.cost - costAtRank) < 0.05, key);
      assert.ok(Math.abs(ours.graphCost - Number(graphs?.get(key))) < 0.01, key);
      assert.ok(Math.abs(ours.scoreCost - Number(acoustics?.get(key))) < 0.5, key);
      numCompared++;
    }
  console.log(`\n${numCompared} alternatives agree with lattice-to-nbest in words and both costs.`);
}

/** Checks that Kaldi writes our sentences at the recommended setting. @param {string} folder */
async function checkConversion(folder) {
  const { weights } = await OURS.map();
  assert.ok(weights);
  const { scale, wordPenalty, conversions, wordErrors } = weights;
  const archive = join(folder, "recommended");
  shellOutput(latgen(archive, { scale, theta: 60, delta: 15 }));
  const setting = { weight: conversions.alpha, penalty: wordPenalty };
  const theirs = textsOf(shellOutput(bestPaths(archive, setting)));
  const { results } = open(files, { scale, wordPenalty }).decodeAll();
  assert.deepEqual(new Map(results.map(({ name, text }) => [name, text])), theirs);
  console.log(
    `We recommend scale ${scale} and penalty ${wordPenalty}, with ${wordErrors} word errors. At LMWT ${rounded(setting.weight)}, Kaldi writes the same ${results.length} sentences.`,
  );
}

/** @param {string} folder */
function compareTimes(folder) {
  const archive = join(folder, "timed");
  const grid = GRID.map((setting) => `${bestPaths(archive, setting)} > /dev/null`);
  const row = table("The digits set, in seconds of CPU", [
    "work",
    "ours",
    "Kaldi",
    "ratio",
    "floor",
  ]);
  /** @param {string} job */
  const inFreshProcess = (job) => () =>
    cpuSecondsOf(`'${process.execPath}' '${fileURLToPath(import.meta.url)}' ${job}`);
  const onceCompiled = () => {
    const began = process.cpuUsage();
    OURS.lattices();
    const { user, system } = process.cpuUsage(began);
    return (user + system) / 1e6;
  };
  OURS.lattices();
  for (const [name, ours, theirs, floor] of /** @type {const} */ ([
    ["lattices, once the wasm is compiled", onceCompiled, latgen(archive), 2],
    ["lattices, in a fresh process", inFreshProcess("lattices"), latgen(archive), 2],
    [
      "the map, in a fresh process",
      inFreshProcess("map"),
      [latgen(archive), ...grid].join(" && "),
      1,
    ],
  ])) {
    const runs = Array.from({ length: REPEATS }, () => [ours(), cpuSecondsOf(theirs)]);
    const [mine = 0, kaldi = 0] = [0, 1].map((side) => median(runs.map((run) => run[side] ?? 0)));
    const ratio = kaldi / mine;
    row(
      name,
      rounded(mine),
      rounded(kaldi),
      `${ratio.toFixed(1)}×`,
      against(ratio >= floor, `${floor}×`),
    );
  }
}

await init();
const job = process.argv[2];
if (job === "lattices" || job === "map") await OURS[job]();
else {
  const folder = mkdtempSync(join(tmpdir(), "tropiscope-bench-"));
  checkAlternatives(folder);
  await checkConversion(folder);
  compareTimes(folder);
  rmSync(folder, { recursive: true });
}
