// The shipped wasm, through the package's API, beside the native tools. Answers must agree.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { delta, Fst, Hmm, init, Scores } from "tropiscope";
import { median, rounded, runJobs, timed } from "./measure.mjs";
import { assertSamePath, comparison, file, PEER_REPEATS, python, REPEATS } from "./peers.mjs";
import { denseHmm, denseMatrix, PHONES, randomGraph, wordLoop } from "./workloads.mjs";

/** They keep about 1,000, 10,000 and 50,000 states. */
const BEAMS = [4.7, 6.6, 11.7];
const { PEER_RUSTFST = "", SCALAR_PACKAGE = "" } = process.env;

await init();
const report = comparison("Against the native tools");

function beamDecode() {
  const { text, costs } = wordLoop(20_000, 500);
  const [fst, scores] = [Fst.read(text), Scores.from(costs, PHONES)];
  const files = [file("loop.fst", fst.toBinary()), file("costs", costs)];
  for (const theta of BEAMS) {
    const { ms, result } = timed(REPEATS, () => fst.decode(scores, { theta }));
    const kaldi = python("kaldi", ...files, PHONES, theta);
    assertSamePath(result, kaldi);
    report(
      `beam decode, θ = ${theta}, ${rounded(result.totalSurvivors / 500)} states a frame`,
      ms,
      "Kaldi",
      kaldi.ms,
      10,
    );
    result.free();
  }
}

function hmmDecode() {
  const { json, observations } = denseHmm(256, 2000);
  const hmm = Hmm.read(json);
  const { ms, result } = timed(REPEATS, () => hmm.decode(observations));
  const peer = python("hmm", file("hmm.json", json), file("seen", observations.join("\n")));
  assertSamePath(result, peer);
  report("dense HMM", ms, "hmmlearn", peer.ms, 10);
}

/** Each state's arcs as a set, since the tools order them differently. @param {Fst} fst */
const canonical = (fst) => Fst.read(fst.toBinary()).toText().split("\n").sort().join("\n");

/** @param {string} work @param {string} operation @param {number} epsilons @param {Record<string, number>} floors @param {(fst: Fst) => Fst} change */
function transform(work, operation, epsilons, floors, change) {
  const fst = Fst.read(randomGraph(200_000, epsilons));
  const [input, output] = [file("graph.fst", fst.toBinary()), file("result.fst")];
  const { ms, result } = timed(REPEATS, () => change(fst));
  const expected = canonical(result);
  const rustfst = () =>
    1000 *
    median(
      JSON.parse(
        String(execFileSync(PEER_RUSTFST, [operation, input, output, String(PEER_REPEATS)])),
      ),
    );
  for (const [peer, run] of Object.entries({
    OpenFst: () => python("openfst", operation, input, output).ms,
    rustfst,
  })) {
    const theirs = run();
    assert.ok(
      canonical(Fst.read(readFileSync(output))) === expected,
      `${work} differs from ${peer}'s`,
    );
    report(work, ms, peer, theirs, floors[peer]);
  }
}

function reading() {
  const path = file("graph.txt", randomGraph(200_000, 0));
  const { ms, result } = timed(REPEATS, () => Fst.read(readFileSync(path)));
  const compile = (/** @type {string[]} */ ...args) => execFileSync("fstcompile", args);
  const peer = timed(PEER_REPEATS, () => compile(path, "/dev/null"), 0);
  compile("--keep_state_numbering", path, file("compiled.fst"));
  assert.ok(
    Fst.read(readFileSync(file("compiled.fst"))).toText() === result.toText(),
    "reading differs from fstcompile's",
  );
  report("reading text", ms, "fstcompile", peer.ms, 2);
}

async function closure() {
  /** @type {typeof import("tropiscope")} */
  const scalar = await import(pathToFileURL(SCALAR_PACKAGE).href);
  await scalar.init();
  const a = denseMatrix(512);
  const [ours, theirs] = [timed(REPEATS, () => delta(a)), timed(REPEATS, () => scalar.delta(a))];
  assert.deepEqual(ours.result, theirs.result);
  report("Δ(A)", ours.ms, "our scalar build", theirs.ms, 2);
}

await runJobs({
  beam: beamDecode,
  hmm: hmmDecode,
  push: () => transform("pushing", "push", 0, { OpenFst: 5, rustfst: 2 }, (fst) => fst.push()),
  epsilon: () =>
    transform("ε-removal", "rmepsilon", 0.08, { OpenFst: 10, rustfst: 3 }, (fst) =>
      fst.removeEpsilons(),
    ),
  read: reading,
  delta: closure,
});
