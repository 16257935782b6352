// The shipped wasm, through the package's API, beside the native tools. Answers must agree.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { delta, Fst, Hmm, init, Scores } from "tropiscope";
import { against, median, rounded, table, timed } from "./measure.mjs";
import { denseHmm, denseMatrix, PHONES, randomGraph, wordLoop } from "./workloads.mjs";

const REPEATS = 5;
/** Fewer, because Kaldi takes half a minute at the widest beam. */
const PEER_REPEATS = 3;
/** They keep about 1,000, 10,000 and 50,000 states. */
const BEAMS = [4.7, 6.6, 11.7];
const { PEER_PYTHON = "", PEER_RUSTFST = "", SCALAR_PACKAGE = "" } = process.env;
const folder = mkdtempSync(join(tmpdir(), "tropiscope-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** @param {string} name @param {string | Uint8Array | Float64Array} [content] */
function file(name, content) {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** @param {string} job @param {(string | number)[]} args @returns {{ ms: number, cost: number, output: number[] }} */
function python(job, ...args) {
  const script = fileURLToPath(new URL("peers.py", import.meta.url));
  const answer = JSON.parse(
    String(execFileSync(PEER_PYTHON, [script, job, PEER_REPEATS, ...args].map(String))),
  );
  return { ...answer, ms: 1000 * median(answer.seconds) };
}

await init();
const row = table("Against the native tools", [
  "work",
  "ours, ms",
  "peer",
  "peer, ms",
  "ratio",
  "floor",
]);

/** @param {string} work @param {number} ours @param {string} peer @param {number} theirs @param {number} floor */
function report(work, ours, peer, theirs, floor) {
  row(
    work,
    rounded(ours),
    peer,
    rounded(theirs),
    `${(theirs / ours).toFixed(1)}×`,
    against(theirs / ours >= floor, `${floor}×`),
  );
}

/** @param {{ cost: number, output: string[] }} ours @param {{ cost: number, output: number[] }} theirs */
function assertSamePath(ours, theirs) {
  assert.ok(
    Math.abs(ours.cost - theirs.cost) < 1e-6 * ours.cost,
    `${ours.cost} against ${theirs.cost}`,
  );
  assert.deepEqual(ours.output, theirs.output.map(String));
}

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
      3,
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
  report("dense HMM", ms, "hmmlearn", peer.ms, 5);
}

/** Each state's arcs as a set, since the tools order them differently. @param {Fst} fst */
const canonical = (fst) => Fst.read(fst.toBinary()).toText().split("\n").sort().join("\n");

/** @param {string} work @param {string} operation @param {number} epsilons @param {number} floor @param {(fst: Fst) => Fst} change */
function transform(work, operation, epsilons, floor, change) {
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
    report(work, ms, peer, theirs, floor);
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

const JOBS = {
  beam: beamDecode,
  hmm: hmmDecode,
  push: () => transform("pushing", "push", 0, 2, (fst) => fst.push()),
  epsilon: () => transform("ε-removal", "rmepsilon", 0.08, 3, (fst) => fst.removeEpsilons()),
  read: reading,
  delta: closure,
};
const chosen = process.argv.slice(2);
for (const [name, job] of Object.entries(JOBS))
  if (chosen.length === 0 || chosen.includes(name)) await job();
