// The command line's options and help text, and the functions that parse the options' values.
import { parseArgs } from "node:util";

export const HELP = `Usage:
  tropiscope [FILE…]         Serve the page on this machine, with those files open.
  tropiscope decode FILE…    Print the best path of each utterance.
  tropiscope tune FILE…      Try many θs on a test set, and recommend one.

Give the files, or their folder, in any order: a machine, an HMM, a CTC vocabulary or a word
list; symbol tables; scores or a string of symbols. The first lines on standard error say
what each was taken for. A CTC vocabulary with a lexicon, a word list or an ARPA model is built
into a recogniser. For Kaldi, give a recipe's folder with an archive of scores by pdf in it.

Options for decode:
  --theta N          Keep the states within N of each frame's best. Default: all, or θ = 20
                     and κ = 2000 with a large language model. Also --beam.
  --nbest N          Print the N best different outputs, with their graph and score costs.
  --ctm              Print each word with its start, its length and its confidence, as CTM.
  --frame-shift S    The seconds between frames, for --ctm. Default: 0.01.
  --json             Print { warnings, results: [{ name, status, cost, output, text }] }.
                     --nbest adds words and alternatives to each result, and --ctm adds words.

Options for tune:
  --weights          Find the scale and the word penalty first, and try the θs with those.
  --thetas 2,4,inf   The θs to try. Default: twelve from 1 to 25, and inf.
                     --beam and --beams are other names for it.
  --reference R      Count search errors against the unpruned run or a wide beam. Default:
                     unpruned, unless that would take too long.
  --unit U           Count errors by word or by character. Default: auto, which counts
                     characters in scripts that are written without spaces.
  --drop-punctuation Ignore punctuation in the transcripts and the outputs.
  --noise-words '<UNK>,<NOISE>'
                     Ignore these words in the transcripts and the outputs.
  --threads N        Default: one for each core.
  --json             Print { warnings, rows: [{ theta, words, wordErrors, searchErrors,
                     survivors }], recommended, … }.

Options for both:
  --kappa N          Of the states within θ, keep the N cheapest. Also --max-active.
  --kind K           The scores are cost, loglike, prob or logit. Default: guessed.
  --scale N          Multiply each score's cost by N. Default: 1. Also --acoustic-scale.
  --word-penalty N   Add N to the cost of each word. It may be below 0.
  --on-the-fly       Apply even a small language model during the search, as a large one is.
  --spell-cost N     Spell out words that the language model lacks, at N a letter. Try 3.
  --blank TOKEN      The CTC blank, or first or last if the vocabulary does not list it.
  --language L       The language to take from a vocabulary file that has several.
  --frames rows|columns
                     Which way the scores' frames run.
  --count-from 0|1   Where an HMM's numbered observations start.
  --acceptor         An arc has one label, not two.
  --index N          Which machine to read, from 0, of several split by "--".
  --encoding E       For text that is not Unicode, such as gbk or shift_jis.
  --role FILE=ROLE   Say what a file is; may be repeated. The roles: model, alphabet, words,
                     lexicon, languageModel, inputSymbols, outputSymbols, bothSymbols, scores,
                     lengths, symbols, transitionModel, phones, transcripts, hmmStart,
                     hmmTransitions, hmmEmissions, hmmEnd, nothing.

Other options:
  --port N           The port to serve on; 0 takes a free one. Default: $PORT, or 5173.
  -h, --help
  -v, --version`;

const FLAG = /** @type {const} */ ({ type: "boolean" });
const VALUE = /** @type {const} */ ({ type: "string" });
/** The options that every command takes. */
const GLOBAL_OPTIONS = { help: { ...FLAG, short: "h" }, version: { ...FLAG, short: "v" } };
/** The options that both `decode` and `tune` take. */
const SHARED_OPTIONS = {
  kappa: VALUE,
  kind: VALUE,
  scale: VALUE,
  "word-penalty": VALUE,
  blank: VALUE,
  language: VALUE,
  frames: VALUE,
  "count-from": VALUE,
  "on-the-fly": FLAG,
  "spell-cost": VALUE,
  acceptor: FLAG,
  index: VALUE,
  encoding: VALUE,
  role: { ...VALUE, multiple: /** @type {const} */ (true) },
  json: FLAG,
};

/** The options of each command. `serve` is the command when none is named. */
const COMMAND_OPTIONS = {
  serve: { port: VALUE },
  decode: { ...SHARED_OPTIONS, theta: VALUE, nbest: VALUE, ctm: FLAG, "frame-shift": VALUE },
  tune: {
    ...SHARED_OPTIONS,
    weights: FLAG,
    thetas: VALUE,
    reference: VALUE,
    unit: VALUE,
    "drop-punctuation": FLAG,
    "noise-words": VALUE,
    threads: VALUE,
  },
};

const ALL_OPTIONS = {
  ...GLOBAL_OPTIONS,
  ...COMMAND_OPTIONS.serve,
  ...COMMAND_OPTIONS.decode,
  ...COMMAND_OPTIONS.tune,
};

/** Kaldi's names for our options. In `tune`, a beam is one of the θs to try. */
const ALIASES = new Map([
  ["beam", "theta"],
  ["beams", "thetas"],
  ["max-active", "kappa"],
  ["acoustic-scale", "scale"],
  ["acwt", "scale"],
]);

/**
 * Returns the arguments with aliases replaced, and with each negative number or lone dash joined to
 * its option. Node's parser would take `-1` for an option of its own.
 * @param {string[]} args
 */
function normalise(args) {
  /** @type {string[]} */
  const normalised = [];
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const isTuning = args.find((arg) => arg === "decode" || arg === "tune") === "tune";
  const takesValue = (/** @type {string} */ arg) =>
    Object.entries(ALL_OPTIONS).some(
      ([name, { type }]) => arg === `--${name}` && type === "string",
    );
  for (const arg of args.slice(0, end)) {
    const [, name = "", value = ""] = /^--([^=]+)(=.*)?$/s.exec(arg) ?? [];
    const alias = ALIASES.get(name === "beam" && isTuning ? "beams" : name);
    const isNegativeValue = /^-([\d.]|inf|$)/.test(arg) && takesValue(normalised.at(-1) ?? "");
    if (isNegativeValue) normalised.push(`${normalised.pop()}=${arg}`);
    else normalised.push(alias ? `--${alias}${value}` : arg);
  }
  return [...normalised, ...args.slice(end)];
}

/** @typedef {ReturnType<typeof readArguments>["flags"]} Flags */

/**
 * Returns the command, the paths and the options. Throws if an option is unknown or belongs to
 * another command.
 * @param {string[]} args
 */
export function readArguments(args) {
  const { values: flags, positionals } = parseArgs({
    args: normalise(args),
    options: ALL_OPTIONS,
    allowPositionals: true,
  });
  const [first] = positionals;
  /** @type {keyof typeof COMMAND_OPTIONS} */
  const command = first === "decode" || first === "tune" ? first : "serve";
  const misplaced = Object.keys(flags).find(
    (name) => !(name in GLOBAL_OPTIONS || name in COMMAND_OPTIONS[command]),
  );
  if (misplaced) {
    const owner = misplaced in COMMAND_OPTIONS.decode ? "decode" : "tune";
    const restriction =
      command === "serve" ? `only for “tropiscope ${owner}”` : `not for “tropiscope ${command}”`;
    throw new Error(`--${misplaced} is ${restriction}.`);
  }
  return { command, paths: positionals.slice(command === "serve" ? 0 : 1), flags };
}

/**
 * Parses a number, which may be "inf", or returns undefined if the option was not given. The range
 * is checked where the number is used. `name` names the option in the error message.
 * @param {string} name
 * @param {string | undefined} text
 */
export function parseNumber(name, text) {
  if (text === undefined) return undefined;
  const number = /^(inf|infinity|∞)$/i.test(text) ? Number.POSITIVE_INFINITY : Number(text);
  if (Number.isNaN(number) || text.trim() === "")
    throw new Error(`${name} must be a number, not “${text}”.`);
  return number;
}

/**
 * Returns the text if it is one of the choices, and otherwise throws an error that lists them.
 * @template {string} Word
 * @param {string} name
 * @param {string} text
 * @param {readonly Word[]} choices
 */
export function parseChoice(name, text, choices) {
  const choice = choices.find((choice) => choice === text);
  if (choice === undefined)
    throw new Error(`${name} must be one of ${choices.join(", ")}, not “${text}”.`);
  return choice;
}

/**
 * Parses an option as `parseChoice` does, but returns undefined if the option was not given.
 * @template {string} Word
 * @param {string} name
 * @param {string | undefined} text
 * @param {readonly Word[]} choices
 */
export function parseOptionalChoice(name, text, choices) {
  return text === undefined ? undefined : parseChoice(name, text, choices);
}
