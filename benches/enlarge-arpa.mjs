// `node benches/enlarge-arpa.mjs SMALL.arpa LARGE.arpa` writes a trigram model ten times as large.
// Each word gains two made-up forms. The original n-grams keep their costs, so real speech still
// decodes, but the probabilities no longer sum to one.
import assert from "node:assert/strict";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { fail } from "../scripts/setup/shell.mjs";

const ENDINGS = ["", "qx", "zq"];
/** Each made-up form makes its n-gram ten times less likely. */
const LOG_PENALTY = 1;
const BLOCK_LENGTH = 2 ** 16;

/** Every choice of an ending for each of so many words. @param {number} length @returns {number[][]} */
const choices = (length) =>
  length === 0
    ? [[]]
    : choices(length - 1).flatMap((first) => ENDINGS.map((_, ending) => [...first, ending]));

/** The choices for each order. All bigrams are kept, so that every trigram has its history. */
const CHOICES = [choices(1), choices(2), choices(3).slice(0, 12)];

/** The choices that leave marks such as `<s>` as they are. @param {string[]} words */
const choicesFor = (words) =>
  (CHOICES[words.length - 1] ?? []).filter((choice) =>
    choice.every((ending, at) => ending === 0 || !words[at]?.startsWith("<")),
  );

/** @param {string} line @param {number} order */
function parse(line, order) {
  const [logProbability, ...fields] = line.split(/\s+/);
  const words = fields.slice(0, order);
  return { logProbability: Number(logProbability), words, backOff: fields[order] };
}

/** @param {string} line @param {number} order */
function enlarge(line, order) {
  const { logProbability, words, backOff } = parse(line, order);
  const weights = [0, 1, 2, 3].map((forms) => (logProbability - LOG_PENALTY * forms).toFixed(4));
  const lineEnd = backOff ? `\t${backOff}\n` : "\n";
  let text = "";
  for (const choice of choicesFor(words)) {
    text += weights[choice.filter(Boolean).length];
    for (const [at, ending] of choice.entries())
      text += `${at === 0 ? "\t" : " "}${words[at]}${ENDINGS[ending]}`;
    text += lineEnd;
  }
  return text;
}

const [source, target] = process.argv.slice(2);
if (!source || !target) fail("Give the ARPA file to read, and the one to write.");
const sections = readFileSync(source, "utf8")
  .split(/^\\(?:\d-grams:|end\\)/m)
  .slice(1, -1)
  .map((section) => section.trim().split("\n"));
assert.equal(sections.length, CHOICES.length, "The model must be a trigram.");

const output = openSync(target, "w");
writeSync(output, "\\data\\\n");
for (const [at, lines] of sections.entries()) {
  const count = lines.reduce((sum, line) => sum + choicesFor(parse(line, at + 1).words).length, 0);
  writeSync(output, `ngram ${at + 1}=${count}\n`);
}
for (const [at, lines] of sections.entries()) {
  let block = `\n\\${at + 1}-grams:\n`;
  for (const line of lines) {
    block += enlarge(line, at + 1);
    if (block.length < BLOCK_LENGTH) continue;
    writeSync(output, block);
    block = "";
  }
  writeSync(output, block);
}
writeSync(output, "\n\\end\\\n");
closeSync(output);
