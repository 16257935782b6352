// Tests the package's lattices and weight maps, and the tuning of the scale and the word penalty.
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Fst, init, open, Scores, tune } from "tropiscope";
import { corpus } from "../../scripts/setup/shell.mjs";
import { SYSTEM } from "../kaldi-system.js";

await init();
const ICE_CREAM =
  "0 1 1 I 1.5\n1 4 1 scream 1.5\n0 2 2 ice 0.5\n2 4 2 cream 0.5\n0 3 3 sunscreen 3\n3 4 3 ε 0\n4";
const iceCream = (options) =>
  open(
    [
      { name: "graph.txt", data: ICE_CREAM },
      { name: "scores.csv", data: "1,2,1.5\n1,2,1.5" },
    ],
    { kind: "cost", scale: 0.5, ...options },
  );
const partsOf = ({ text, cost, graphCost, scoreCost }) => [text, cost, graphCost, scoreCost];

test("a run gives its alternatives, its total, its words and its word lattice", () => {
  const run = iceCream().decode();
  assert.deepEqual(run.alternatives(2).map(partsOf), [
    ["ice cream", 3, 1, 4],
    ["I scream", 4, 3, 2],
  ]);
  assert.equal(run.total().toFixed(9), "2.535631216");
  const words = run.words.map(({ word, start, end, confidence }) => [
    word,
    start,
    end,
    confidence.toFixed(3),
  ]);
  assert.deepEqual(words, [
    ["ice", 1, 1, "0.629"],
    ["cream", 2, 2, "0.629"],
  ]);
  const costIn = (delta, sentence) => run.lattice({ delta }).decode(sentence).cost;
  assert.deepEqual([costIn(2, ["sunscreen"]), costIn(1.2, ["I", "scream"])], [4.5, 4]);
  assert.equal(run.lattice({ delta: 1.2 }).numArcs, 4);
});

test("the word penalty is part of an alternative's cost, and not of its graph cost", () => {
  const [best] = iceCream({ wordPenalty: 2 }).decode().alternatives(1);
  assert.deepEqual(partsOf(best), ["sunscreen", 6.5, 3, 3]);
});

test("letters that spell one text are one alternative, and their penalty is not converted", async () => {
  const files = [
    { name: "tokens.txt", data: "<blk>\n|\na\nb" },
    { name: "u.csv", data: ".1,.1,.7,.1\n.4,.4,.1,.1\n.4,.4,.1,.1\n.4,.4,.1,.1\n.1,.1,.1,.7" },
    { name: "text", data: "u a b" },
  ];
  const texts = open(files)
    .decode()
    .alternatives(40)
    .map(({ text }) => text);
  assert.deepEqual([texts.length, new Set(texts).size], [40, 40]);
  const { weights } = await tune(files, { weights: true });
  assert.match(weights.otherDecoders.join(), /^There is none/);
});

test("a weight map has a cell for each sentence", () => {
  const scores = Scores.from([1, 2, 1.5, 1, 2, 1.5], 3);
  const map = Fst.read(ICE_CREAM).weightMap(scores, { scale: [0, 2], wordPenalty: [0, 2] });
  const sentences = map.cells.map(({ output }) => output.join(" ")).sort();
  assert.deepEqual([sentences, map.isExact], [["I scream", "ice cream", "sunscreen"], true]);
});

test("an invalid count, width or range gives an error", () => {
  const opened = iceCream();
  const run = opened.decode();
  for (const call of [
    () => run.alternatives(-1),
    () => run.alternatives(1.5),
    () => run.lattice({ delta: -1 }),
    () => run.lattice({ delta: Number.NaN }),
    () => opened.fst.weightMap(opened.input(0), { scale: [2, 1] }),
  ])
    assert.throws(call, (error) => typeof error.code === "string");
});

test("tuning the weights needs no warning about the scale, and can be cancelled", async () => {
  const files = Object.entries(SYSTEM).map(([name, data]) => ({ name, data }));
  const { weights, warnings } = await tune(files, { weights: true });
  assert.deepEqual([weights.words, weights.wordErrors], [3, 1]);
  assert.doesNotMatch(warnings.join(), /Check the scale/);
  await assert.rejects(tune(files, { weights: true, onProgress: () => false }), {
    code: "cancelled",
  });
});

const digits = join(corpus, "../sets/kaldi-digits");
const withDigits = { skip: !existsSync(digits) && "There are no test sets." };
const digitsFiles = () => readdirSync(digits).map((name) => ({ name, path: join(digits, name) }));

test("the alternatives of a digit string are Kaldi's", withDigits, () => {
  const opened = open(digitsFiles(), { scale: 0.083333 });
  const found = opened.decode(opened.utterances.indexOf("afba_1194a")).alternatives(3);
  assert.deepEqual(
    found.map(({ text, graphCost, scoreCost }) => [
      text,
      graphCost.toFixed(2),
      scoreCost.toFixed(1),
    ]),
    [
      ["ONE ONE NINE FOUR", "31.99", "23051.7"],
      ["ONE OH ONE NINE FOUR", "35.50", "23085.4"],
      ["ONE ONE OH NINE FOUR", "35.64", "23096.1"],
    ],
  );
});

test("the maps of digit strings predict what a decode writes", withDigits, () => {
  const opened = open(digitsFiles());
  const ranges = { scale: [0.02, 0.3], wordPenalty: [-5, 15] };
  const maps = [0, 1, 2, 3, 4, 5].map((index) => opened.fst.weightMap(opened.input(index), ranges));
  for (const [scale, wordPenalty] of [
    [0.03, 0],
    [0.2, -3],
    [0.05, 12],
  ]) {
    const reweighted = open(digitsFiles(), { scale, wordPenalty });
    for (const [index, { cells }] of maps.entries()) {
      const costs = cells.map(
        (cell) => cell.graphCost + scale * cell.scoreCost + wordPenalty * cell.output.length,
      );
      assert.ok(Math.abs(Math.min(...costs) - reweighted.decode(index).cost) < 1e-6);
    }
  }
});

test("the digits' weights are found with no hint", withDigits, async () => {
  const { weights } = await tune(digitsFiles(), { weights: true, thetas: [16], threads: 1 });
  assert.ok(weights.scale > 0.05 && weights.scale < 0.12, JSON.stringify(weights));
  assert.ok(weights.wordErrors <= 3 && weights.heldOutErrors <= 4);
});
