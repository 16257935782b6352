// What the command line takes, and the help that says so.
import { parseArgs } from "node:util";

export const HELP = `Usage:
  tropiscope [FILE…]         Serve the page on this machine, with those files open.
  tropiscope decode FILE…    Print the best path of each utterance.
  tropiscope tune FILE…      Try many θs on a test set, and recommend one.

Give the files, or their folder, in any order: a machine, an HMM, a CTC vocabulary or a word
list; symbol tables; scores or a string of symbols. What each one is, is worked out. A CTC
vocabulary with a lexicon, a word list or an ARPA model is built into a recogniser. From
Kaldi: HCLG.fst, words.txt, final.mdl, archives of scores by pdf, and the transcripts in text.

Options for decode:
  --theta N          Keep the states within N of each frame's best. Default: all.
  --json             Print { warnings, results: [{ name, status, cost, output, text }] }.

Options for tune:
  --thetas 2,4,inf   The θs to try. Default: twelve from 1 to 25, and inf.
  --reference R      Count search errors against the unpruned run or a wide beam. Default:
                     unpruned, unless that would take too long.
  --threads N        Default: one for each core.
  --json             Print { warnings, rows: [{ theta, words, wordErrors, searchErrors,
                     survivors }], recommended, … }.

Options for both:
  --kappa N          Of the states within θ, keep the N cheapest.
  --kind K           The scores are cost, loglike, prob or logit. Default: guessed.
  --scale N          Multiply each score's cost by N. Default: 1.
  --word-penalty N   Add N to the cost of each word. Write one below 0 as --word-penalty=-1.
  --blank TOKEN      The CTC blank.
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

const [FLAG, VALUE] = /** @type {const} */ ([{ type: "boolean" }, { type: "string" }]);
const ALWAYS = { help: { ...FLAG, short: "h" }, version: { ...FLAG, short: "v" } };
const FOR_OPENING = {
  kappa: VALUE,
  kind: VALUE,
  scale: VALUE,
  "word-penalty": VALUE,
  blank: VALUE,
  frames: VALUE,
  "count-from": VALUE,
  acceptor: FLAG,
  index: VALUE,
  encoding: VALUE,
  role: { ...VALUE, multiple: /** @type {const} */ (true) },
  json: FLAG,
};

const FLAGS = {
  serve: { port: VALUE },
  decode: { ...FOR_OPENING, theta: VALUE },
  tune: { ...FOR_OPENING, thetas: VALUE, reference: VALUE, threads: VALUE },
};

/** @typedef {ReturnType<typeof readArguments>["flags"]} Flags */

/** @param {string[]} args */
export function readArguments(args) {
  const options = { ...ALWAYS, ...FLAGS.serve, ...FLAGS.decode, ...FLAGS.tune };
  const { values: flags, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [first] = positionals;
  /** @type {keyof typeof FLAGS} */
  const command = first === "decode" || first === "tune" ? first : "serve";
  const misplaced = Object.keys(flags).find((name) => !(name in ALWAYS || name in FLAGS[command]));
  if (misplaced) {
    const owner = misplaced in FLAGS.decode ? "decode" : "tune";
    const place =
      command === "serve" ? `only for “tropiscope ${owner}”` : `not for “tropiscope ${command}”`;
    throw new Error(`--${misplaced} is ${place}.`);
  }
  return { command, paths: positionals.slice(command === "serve" ? 0 : 1), flags };
}

/** Its range is checked where it is used. @param {string} name @param {string | undefined} text */
export function numberIn(name, text) {
  if (text === undefined) return undefined;
  const number = /^(inf|infinity|∞)$/i.test(text) ? Number.POSITIVE_INFINITY : Number(text);
  if (Number.isNaN(number) || text.trim() === "")
    throw new Error(`${name} must be a number, not “${text}”.`);
  return number;
}

/**
 * @template {string} Word
 * @param {string} name @param {string} text @param {readonly Word[]} words
 */
export function wordIn(name, text, words) {
  const word = words.find((word) => word === text);
  if (word === undefined)
    throw new Error(`${name} must be one of ${words.join(", ")}, not “${text}”.`);
  return word;
}
