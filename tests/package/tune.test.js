// Tests the package's `tune` on a tiny Kaldi system, and `diagnose` on a very large trellis.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Fst, init, open, tune } from "tropiscope";
import { longArchive, SYSTEM } from "../kaldi-system.js";

await init();
/** Converts an object of file contents by name to the array that `open` and `tune` take. */
const filesOf = (contents) => Object.entries(contents).map(([name, data]) => ({ name, data }));
const files = filesOf(SYSTEM);

test("tune counts word errors, search errors and work at each θ", async () => {
  const { rows, recommended, reference, floor, kaldi, warnings } = await tune(files, {
    thetas: [4, 1],
    scale: 1,
  });
  const common = { words: 3, deletions: 0, insertions: 0 };
  assert.deepEqual(rows, [
    { ...common, theta: 1, wordErrors: 2, substitutions: 2, searchErrors: 1, survivors: 7 },
    { ...common, theta: 4, wordErrors: 1, substitutions: 1, searchErrors: 0, survivors: 9 },
  ]);
  assert.deepEqual(
    [recommended, reference.kind, reference.survivors, floor],
    [4, "unpruned", 12, 7],
  );
  assert.equal(kaldi.flags, "--beam=4 --acoustic-scale=1");
  assert.match(warnings.join(), /Check the scale/);
  assert.deepEqual(open(files).transcript(1), ["no"]);
});

test("the result is the same on any number of threads, and a sweep can be cancelled", async () => {
  const largeSet = filesOf({ ...SYSTEM, "long.ark": longArchive(1500) });
  const onOneThread = await tune(largeSet, { threads: 1 });
  const onThreeThreads = await tune(largeSet, { threads: 3 });
  assert.equal(onOneThread.utterances, 1503);
  assert.deepEqual(onThreeThreads, onOneThread);
  await assert.rejects(tune(largeSet, { onProgress: () => false }), { code: "cancelled" });
});

test("an utterance that cannot be read is left out, with a warning that names it", async () => {
  const broken = Buffer.from(SYSTEM["scores.1.ark"]);
  // The archive's last four bytes are the last score of the utterance "misheard".
  broken.writeFloatLE(Number.NaN, broken.length - 4);
  const { utterances, warnings } = await tune(filesOf({ ...SYSTEM, "scores.1.ark": broken }));
  assert.equal(utterances, 2);
  assert.match(warnings.at(-1), /Left out: 1 of the 3.*scores\.1\.ark: misheard: The score NaN/);
});

test("an invalid option gives an error that names it", async () => {
  for (const [options, message] of [
    [{ thetas: [-1] }, /θ must be/],
    [{ thetas: [] }, /from 1 to 200/],
    [{ thetas: "2,4" }, /array/],
    [{ kappa: 0.5 }, /κ must be/],
    [{ threads: 0 }, /threads/],
  ])
    await assert.rejects(tune(files, options), { code: "invalid-option", message });
  await assert.rejects(tune([{ name: "a", path: "no such file" }]), /no file/);
});

test("a diagnosis needs no trace, so it works where a trace would exceed the limit", () => {
  // The start fans out to 20,000 looping states, and state i + 1 costs i. Only state 8 is final.
  const fan = Array.from(
    { length: 20_000 },
    (_, index) => `0 ${index + 1} a a ${index}\n${index + 1} ${index + 1} a <eps>\n`,
  );
  const fst = Fst.read(`${fan.join("")}8\n`);
  const input = Array(3500).fill("a");
  assert.throws(() => fst.decode(input), { code: "limit" });
  const { safeTheta, safeKappa, death, referenceKappa } = fst
    .decode(input, { theta: 2 })
    .diagnose();
  assert.deepEqual([safeTheta, safeKappa, death.frame, referenceKappa], [7, 8, 1, undefined]);
});
