// From the arguments to what the package's `open` takes.
import { resolve } from "node:path";
import { numberIn, wordIn } from "./arguments.mjs";
import { listFiles } from "./files.mjs";

/** @typedef {import("./arguments.mjs").Flags} Flags */

const KINDS = /** @type {const} */ (["cost", "loglike", "prob", "logit"]);
/** @type {import("tropiscope").Role[]} */
const ROLES = [
  "model",
  "alphabet",
  "words",
  "lexicon",
  "languageModel",
  "inputSymbols",
  "outputSymbols",
  "bothSymbols",
  "transitionModel",
  "phones",
  "transcripts",
  "scores",
  "lengths",
  "symbols",
  "hmmStart",
  "hmmTransitions",
  "hmmEmissions",
  "hmmEnd",
  "nothing",
];

/** @param {Flags} flags @returns {import("tropiscope").OpenOptions} */
function openOptions({
  kind,
  scale,
  "word-penalty": penalty,
  blank,
  frames,
  "count-from": from,
  acceptor,
  index,
  encoding,
}) {
  return {
    kind: kind === undefined ? kind : wordIn("--kind", kind, KINDS),
    scale: numberIn("--scale", scale),
    wordPenalty: numberIn("--word-penalty", penalty),
    transposed:
      frames === undefined ? frames : wordIn("--frames", frames, ["rows", "columns"]) === "columns",
    countsFromOne: from === undefined ? from : wordIn("--count-from", from, ["0", "1"]) === "1",
    index: numberIn("--index", index),
    blank,
    acceptor,
    encoding,
  };
}

/** @param {ReturnType<typeof listFiles>["files"]} files @param {string[]} given */
function withRoles(files, given) {
  const roles = new Map(
    given.map((pair) => {
      const [, path = "", role = ""] = /^(.*)=(.*)$/.exec(pair) ?? [];
      const file = files.find((file) => file.name === path || resolve(file.path) === resolve(path));
      if (!file)
        throw new Error(`--role takes FILE=ROLE, for one of the files given, not “${pair}”.`);
      return [file, wordIn("A role", role, ROLES)];
    }),
  );
  return files.map((file) => ({ ...file, role: roles.get(file) }));
}

/** @param {string[]} paths @param {Flags} flags */
export function filesToOpen(paths, flags) {
  if (paths.length === 0) throw new Error("Name the files to decode. See tropiscope --help.");
  const [options, { files, warnings }] = [openOptions(flags), listFiles(paths)];
  return { files: withRoles(files, flags.role ?? []), options, warnings };
}
