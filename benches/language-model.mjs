// Decoding with a large n-gram model, beside flashlight's lexicon decoder and pyctcdecode.
// The arguments are a lower-case ARPA file, and then folders that each have a wav2vec2 vocab.json,
// logits in .npy files and a transcripts.txt. Every measurement has a process of its own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { settingsFor } from "./language-model-settings.mjs";
import { against, rounded, table } from "./measure.mjs";
import { PEER_REPEATS, REPEATS } from "./peers.mjs";

/** @typedef {{ ms: number, cpuMs: number, loadMs: number, loadCpuMs: number, megabytes: number, outputs: string[][] }} Measures */

/** How many times as fast as the faster peer we must decode. */
const SPEED_FLOOR = 3;
/** How many times flashlight's loading time and memory we may take. */
const [LOAD_CEILING, MEMORY_CEILING] = [1.5, 2];

const here = (/** @type {string} */ name) => fileURLToPath(new URL(name, import.meta.url));
const [arpa, ...folders] = process.argv.slice(2);

/** The edit distance between two lists of words. @param {string[]} said @param {string[]} heard */
function wordErrors(said, heard) {
  let above = Array.from({ length: heard.length + 1 }, (_, at) => at);
  for (const [line, word] of said.entries()) {
    const row = [line + 1];
    for (const [at, other] of heard.entries()) {
      const substitution = (above[at] ?? 0) + Number(word.toLowerCase() !== other.toLowerCase());
      row.push(Math.min(substitution, (above[at + 1] ?? 0) + 1, (row[at] ?? 0) + 1));
    }
    above = row;
  }
  return above.at(-1) ?? 0;
}

/** @param {string} tool @param {string} folder @param {object} settings */
function measure(tool, folder, settings) {
  const transcripts = readFileSync(join(folder, "transcripts.txt"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const paths = transcripts.map(([name]) => join(folder, `${name}.npy`));
  const [program, command, repeats] =
    tool === "ours"
      ? [process.execPath, [here("language-model-ours.mjs")], REPEATS]
      : [process.env.PEER_PYTHON ?? "", [here("language_model.py"), tool], PEER_REPEATS];
  const request = JSON.stringify({ arpa, folder, paths, settings, repeats });
  // KenLM's progress bar is shown only if the process fails.
  const answer = execFileSync(program, [...command, request], { stdio: "pipe" });
  /** @type {Measures} */
  const { outputs, ...measures } = JSON.parse(String(answer));
  assert.equal(outputs.length, transcripts.length, `${tool} left out an utterance.`);
  const errors = transcripts.reduce(
    (sum, [, ...words], at) => sum + wordErrors(words, outputs[at] ?? []),
    0,
  );
  return { ...measures, errors };
}

const row = table("Decoding with an n-gram model", [
  "set",
  "tool",
  "word errors",
  "decode, ms (CPU)",
  "load, ms (CPU)",
  "peak MB",
]);

/** @param {string} set @param {string} tool @param {ReturnType<typeof measure>} measures */
function show(set, tool, { errors, ms, cpuMs, loadMs, loadCpuMs, megabytes }) {
  const [decode, load] = [
    `${rounded(ms)} (${rounded(cpuMs)})`,
    `${rounded(loadMs)} (${rounded(loadCpuMs)})`,
  ];
  row(set, tool, errors, decode, load, rounded(megabytes));
}

const pairs = folders.flatMap((folder) => {
  const set = basename(folder);
  return Object.entries(settingsFor(set)).map(([peer, settings]) => {
    const theirs = measure(peer.replace(/,.*/, ""), folder, settings.theirs);
    show(set, peer, theirs);
    const ours = measure("ours", folder, settings.ours);
    show(set, `ours, to match ${peer}`, ours);
    return { folder, set, peer, theirs, ours };
  });
});

const compare = table("Beside each peer, with no more word errors", [
  "set",
  "peer",
  "our speed",
  "floor",
  "our loading time",
  "at most",
  "our memory",
  "at most",
]);
for (const { folder, set, peer, theirs, ours } of pairs) {
  // The floor is against the fastest peer among those that have so few errors.
  const isFastest = pairs
    .filter((other) => other.folder === folder && other.theirs.errors <= theirs.errors)
    .every((other) => other.theirs.ms >= theirs.ms);
  const [speed, extraErrors] = [theirs.ms / ours.ms, ours.errors - theirs.errors];
  /** @param {number} ratio @param {number} ceiling */
  const bounded = (ratio, ceiling) => [
    `${ratio.toFixed(2)}×`,
    peer.startsWith("flashlight") ? against(ratio <= ceiling, `${ceiling}×`) : "",
  ];
  compare(
    set,
    peer,
    `${speed.toFixed(1)}×${extraErrors > 0 ? `, but with ${extraErrors} more word errors` : ""}`,
    isFastest ? against(speed >= SPEED_FLOOR && extraErrors <= 0, `${SPEED_FLOOR}×`) : "",
    ...bounded(ours.loadMs / theirs.loadMs, LOAD_CEILING),
    ...bounded(ours.megabytes / theirs.megabytes, MEMORY_CEILING),
  );
}
