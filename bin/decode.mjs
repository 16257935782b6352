// `tropiscope decode`.
import { resolve } from "node:path";
import { init, open } from "tropiscope";
import { numberIn, wordIn } from "./arguments.mjs";
import { readFiles } from "./files.mjs";
import { printable, warn } from "./terminal.mjs";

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

/** @param {ReturnType<typeof readFiles>["files"]} files @param {string[]} given */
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
async function decodeAll(paths, flags) {
  if (paths.length === 0) throw new Error("Name the files to decode. See tropiscope --help.");
  const beam = { theta: numberIn("--theta", flags.theta), kappa: numberIn("--kappa", flags.kappa) };
  const [options, { files, warnings }] = [openOptions(flags), readFiles(paths)];
  await init();
  const opened = open(withRoles(files, flags.role ?? []), options);
  warnings.push(...opened.warnings);
  if (opened.utterances.length === 0)
    throw new Error(
      ["None of the files is an input: scores, or a string of symbols.", ...warnings].join("\n"),
    );

  /** @type {Map<string, string[]>} */
  const namesByWarning = new Map();
  const results = opened.utterances.map((name, index) => {
    const input = opened.input(index);
    const run = opened.fst.decode(input, beam);
    for (const warning of run.warnings)
      namesByWarning.set(warning, [...(namesByWarning.get(warning) ?? []), name]);
    const { status, cost, output, text } = run;
    run.free();
    input.free();
    return { name, status, cost, output, text };
  });
  for (const [warning, names] of namesByWarning)
    warnings.push(names.length === results.length ? warning : `${names.join(", ")}: ${warning}`);
  return { warnings, results };
}

/** @param {string[]} paths @param {Flags} flags */
export async function decode(paths, flags) {
  const { warnings, results } = await decodeAll(paths, flags);
  if (flags.json) return console.log(JSON.stringify({ warnings, results }));
  for (const warning of warnings) warn(warning);
  for (const { name, status, cost, text } of results) {
    const remark = status === "partial" ? ", partial: it ends in no final state" : "";
    const outcome =
      status === "no-path" ? "(no path)" : `${text}  (cost ${Number(cost.toFixed(4))}${remark})`;
    console.log(printable(`${name}: ${outcome}`));
  }
}
