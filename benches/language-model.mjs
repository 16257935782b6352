// Decoding with a large n-gram model, beside flashlight's lexicon decoder and pyctcdecode.
// The arguments are a lower-case ARPA file, and then folders that each have a wav2vec2 vocab.json,
// logits in .npy files and a transcripts.txt. Every measurement has a process of its own.
import { basename } from "node:path";
import { measure } from "./language-model-measure.mjs";
import { settingsFor } from "./language-model-settings.mjs";
import { against, rounded, table } from "./measure.mjs";

/** How many times as fast as the faster peer we must decode. */
const SPEED_FLOOR = 3;
/** How many times flashlight's loading time and memory we may take. */
const [LOAD_CEILING, MEMORY_CEILING] = [1.5, 2];

const [arpa = "", ...folders] = process.argv.slice(2);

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
    const theirs = measure(peer.replace(/,.*/, ""), arpa, folder, settings.theirs);
    show(set, peer, theirs);
    const ours = measure("ours", arpa, folder, settings.ours);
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
