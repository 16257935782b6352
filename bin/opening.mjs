// Converts the command line's paths and options to the files and options that the package's `open`
// and `tune` functions take.
import { resolve } from "node:path";
import { parseChoice, parseNumber, parseOptionalChoice } from "./arguments.mjs";
import { listFiles } from "./files.mjs";

/** @typedef {import("./arguments.mjs").Flags} Flags */

/** What the numbers in a file of scores can be. */
const SCORE_KINDS = /** @type {const} */ (["cost", "loglike", "prob", "logit"]);
/**
 * The roles that `--role` accepts. A file's role says what the file is used as.
 * @type {import("tropiscope").Role[]}
 */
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

/**
 * Returns the options that say how to read the files.
 * @param {Flags} flags
 * @returns {import("tropiscope").OpenOptions}
 */
function openOptions({
  kind,
  scale,
  "word-penalty": penalty,
  blank,
  language,
  frames,
  "count-from": countFrom,
  "on-the-fly": onTheFly,
  "spell-cost": spellCost,
  acceptor,
  index,
  encoding,
}) {
  return {
    kind: parseOptionalChoice("--kind", kind, SCORE_KINDS),
    scale: parseNumber("--scale", scale),
    wordPenalty: parseNumber("--word-penalty", penalty),
    transposed:
      frames === undefined
        ? undefined
        : parseChoice("--frames", frames, ["rows", "columns"]) === "columns",
    countsFromOne:
      countFrom === undefined
        ? undefined
        : parseChoice("--count-from", countFrom, ["0", "1"]) === "1",
    index: parseNumber("--index", index),
    blank,
    language,
    onTheFly,
    spellCost: parseNumber("--spell-cost", spellCost),
    acceptor,
    encoding,
  };
}

/**
 * Returns the files with the roles that the `--role FILE=ROLE` arguments give them.
 * @param {ReturnType<typeof listFiles>["files"]} files
 * @param {string[]} roleArguments
 */
function withRoles(files, roleArguments) {
  const roles = new Map(
    roleArguments.map((pair) => {
      const [, path = "", role = ""] = /^(.*)=(.*)$/.exec(pair) ?? [];
      const file = files.find((file) => file.name === path || resolve(file.path) === resolve(path));
      if (!file)
        throw new Error(`--role takes FILE=ROLE, for one of the files given, not “${pair}”.`);
      return [file, parseChoice("A role", role, ROLES)];
    }),
  );
  return files.map((file) => ({ ...file, role: roles.get(file) }));
}

/**
 * Returns the files, the options for reading them, and any warnings from listing them.
 * @param {string[]} paths
 * @param {Flags} flags
 */
export function filesToOpen(paths, flags) {
  if (paths.length === 0) throw new Error("Name the files to decode. See tropiscope --help.");
  const options = openOptions(flags);
  const { files, warnings } = listFiles(paths);
  return { files: withRoles(files, flags.role ?? []), options, warnings };
}
