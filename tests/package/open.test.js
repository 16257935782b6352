import assert from "node:assert/strict";
import { test } from "node:test";
import { Fst, Hmm, init, open, Scores } from "tropiscope";

await init();

const named = (files) => Object.entries(files).map(([name, data]) => ({ name, data }));

test("a set of files gives a machine, roles and utterances", () => {
  const opened = open(
    named({
      "ark.txt": "one [\n 0 -5\n]\ntwo [\n -5 -1\n]",
      "m.txt": "0 1 1 a\n0 1 2 b\n1",
      "README.md": "Hello",
    }),
    { kind: "loglike", scale: 2, blank: undefined },
  );
  assert.deepEqual(opened.roles, ["scores", "model", "nothing"]);
  assert.deepEqual(opened.utterances, ["one", "two"]);
  assert.match(opened.warnings.join(), /README.md was not used/);
  const run = opened.fst.push().decode(opened.input(1));
  assert.deepEqual([run.text, run.cost], ["b", 2]);
  assert.throws(() => opened.input(2), { code: "invalid-option" });
});

test("a role settles files that fit in two ways", () => {
  const files = named({ "a.att": "0 1 x A\n1", "b.att": "0 1 x B\n1", "in.txt": "x" });
  assert.throws(() => open(files), { code: "ambiguous" });
  const opened = open([files[0], { ...files[1], role: "model" }, files[2]]);
  assert.equal(opened.fst.decode(opened.input()).text, "B");
});

test("text in a code page is read in the encoding given, and Unicode as it is", () => {
  for (const [encoding, bytes] of [
    ["gbk", [0xd6, 0xd0]],
    ["shift_jis", [0x92, 0x86]],
  ]) {
    const list = Buffer.concat([Buffer.from(bytes), Buffer.from(",9\ncat,3\n")]);
    const opened = open(named({ "counts.csv": list, "in.txt": "中" }), { encoding });
    assert.deepEqual([opened.fst.decode(opened.input()).output, opened.warnings], [["中"], []]);
  }
});

test("wrong arguments are refused", () => {
  const files = named({ "m.txt": "0 1 a a\n1" });
  for (const wrong of [
    () => open("m.txt"),
    () => open([{ name: "m.txt" }]),
    () => open([{ ...files[0], role: "king" }]),
    () => open(files, { encoding: "klingon" }),
    () => open(files, { kind: "odds" }),
  ])
    assert.throws(wrong, { code: "invalid-option" });
});

test("scores can be turned and cut, and an HMM can have end probabilities", () => {
  const scores = Scores.read("1,2,3\n4,5,6", { transposed: true, lengths: [2] });
  assert.deepEqual([scores.numFrames, scores.numColumns], [2, 2]);
  const hmm = Hmm.read({ start: ".5,.5", transitions: "1,0\n0,1", emissions: "1\n1", end: "0,1" });
  assert.deepEqual(hmm.decode(["0"]).output, ["1"]);
});

test("Fst.ctc joins each two tokens while it can, and takes 10,000", () => {
  const tokens = (count) => Array.from({ length: count }, (_, id) => `t${id}`);
  assert.equal(Fst.ctc(tokens(299)).numArcs, 300 * 300);
  assert.ok(Fst.ctc(tokens(10_000)).numArcs < 200_000);
});
