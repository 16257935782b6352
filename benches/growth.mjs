// Time and memory at each size and at ten times it. Each case runs in a process of its own, because
// wasm memory never shrinks.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { delta, Fst, Hmm, init, Scores } from "tropiscope";
import { takePeakBytes } from "../dist/package/wasm/tropiscope.js";
import { against, rounded, table, timed } from "./measure.mjs";
import { file, python, REPEATS } from "./peers.mjs";
import { denseHmm, denseMatrix, PHONES, randomGraph, wordLoop } from "./workloads.mjs";

/** κ holds the survivors level, since one θ keeps fewer of them among more words. @param {number} words @param {number} frames */
function beam(words, frames) {
  const { text, costs } = wordLoop(words, frames);
  const [fst, scores] = [Fst.read(text), Scores.from(costs, PHONES)];
  return {
    run: () => fst.decode(scores, { theta: 9, kappa: 3000 }),
    work: (/** @type {import("tropiscope").Run} */ run) => run.totalSurvivors,
  };
}

/** @param {number} states @param {number} frames */
function hmm(states, frames) {
  const { json, observations } = denseHmm(states, frames);
  const model = Hmm.read(json);
  return { run: () => model.decode(observations), work: () => states * states * frames };
}

/** @param {number} scale @param {number} epsilons @param {string} operation @param {(fst: Fst) => Fst} change */
function transform(scale, epsilons, operation, change) {
  const fst = Fst.read(new TextEncoder().encode(randomGraph(GRAPH_STATES * scale, epsilons)));
  return {
    run: () => change(fst),
    work: (/** @type {Fst} */ result) => result.numArcs,
    peer: () =>
      python("openfst", operation, file("graph.fst", fst.toBinary()), file("result.fst")).ms,
  };
}

/** Ten times the benchmark's graph would pass the limit on arcs once its ε arcs were removed. */
const GRAPH_STATES = 120_000;

/** @type {Record<string, (scale: number) => { run(): any, work(result: any): number, peer?(): number }>} */
const CASES = {
  "beam decode, more frames": (scale) => beam(20_000, 500 * scale),
  "beam decode, more words": (scale) => beam(20_000 * scale, 500),
  "dense HMM, more frames": (scale) => hmm(256, 2000 * scale),
  pushing: (scale) => transform(scale, 0, "push", (fst) => fst.push()),
  "ε-removal": (scale) => transform(scale, 0.08, "rmepsilon", (fst) => fst.removeEpsilons()),
  "reading text": (scale) => {
    const bytes = new TextEncoder().encode(randomGraph(GRAPH_STATES * scale, 0));
    return { run: () => Fst.read(bytes), work: () => bytes.length };
  },
  "Δ(A), up to the limit": (scale) => {
    const a = denseMatrix(scale > 1 ? 1024 : 512);
    return { run: () => delta(a), work: () => a.length ** 3 };
  },
};

/** The engine's memory is the one that gets instantiated. */
async function initWatchingMemory() {
  /** @type {WebAssembly.Memory | undefined} */
  let memory;
  WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
    async apply(instantiate, scope, args) {
      const made = await Reflect.apply(instantiate, scope, args);
      // Node instantiates a module of its own too, and gets a bare instance.
      memory = made.instance?.exports.memory ?? memory;
      return made;
    },
  });
  await init();
  return () => (memory?.buffer.byteLength ?? 0) / 2 ** 20;
}

const [name, scale] = process.argv.slice(2);
const megabytes = await initWatchingMemory();
if (name && scale) {
  const { run, work, peer } = CASES[name]?.(Number(scale)) ?? process.exit(1);
  // The first call may also prepare the machine for decoding, which later ones reuse.
  run().free?.();
  takePeakBytes();
  const held = takePeakBytes();
  const { ms, result } = timed(REPEATS, run, 1);
  const own = (takePeakBytes() - held) / 2 ** 20;
  console.log(JSON.stringify({ ms, work: work(result), megabytes: own, peerMs: peer?.() }));
} else {
  const row = table("At ten times the size", [
    "case",
    "work",
    "its own memory",
    "time",
    "OpenFst's time",
  ]);
  for (const name of Object.keys(CASES)) {
    const measure = (/** @type {string} */ scale) =>
      JSON.parse(
        String(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name, scale])),
      );
    const [small, large] = [measure("1"), measure("10")];
    const growth = (/** @type {string} */ key, unit = "") =>
      `${(large[key] / small[key]).toFixed(1)}×${unit && `, to ${rounded(large[key])} ${unit}`}`;
    const growsNoFaster = large.ms / small.ms <= large.peerMs / small.peerMs;
    const peer = large.peerMs ? against(growsNoFaster, growth("peerMs", "ms")) : "";
    row(name, growth("work"), growth("megabytes", "MB"), growth("ms", "ms"), peer);
  }

  const { text, costs } = wordLoop(2000, 100);
  const [fst, scores] = [Fst.read(text), Scores.from(costs, PHONES)];
  const moveTheta = (/** @type {number} */ moves) => {
    for (let move = 0; move < moves; move++)
      fst.decode(scores, { theta: 3 + (move % 50) / 10 }).free();
    return rounded(megabytes());
  };
  console.log(
    `\nHeap after one sweep of θ: ${moveTheta(50)} MB; after 1,000 more moves: ${moveTheta(1000)} MB.`,
  );
}
