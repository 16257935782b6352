import assert from "node:assert/strict";
import { test } from "node:test";
import { Fst, Hmm, init, power } from "tropiscope";
import { OPERATIONS } from "../../dist/package/generated/catalogue.js";

await init();
const text = (fst) => fst.toText().trim().replaceAll("\t", " ").replaceAll("\n", "; ");

test("every declared operation is a method that gives a new machine", () => {
  const fst = Fst.read("0 0 a a 1\n0 2 a a 2\n0 5");
  const costs = OPERATIONS.filter(
    ({ name }) => !["fitLexicon", "spellOtherWords"].includes(name),
  ).map(({ name, operands }) => {
    const made = fst[name](...operands.slice(1).map(() => fst));
    assert.ok(made instanceof Fst && made !== fst, name);
    return [name, made.decode(["a"]).cost];
  });
  const others = { compose: 12, concat: 11, bestPaths: Number.POSITIVE_INFINITY, spell: 0 };
  assert.deepEqual(
    costs,
    costs.map(([name]) => [name, others[name] ?? 6]),
  );
});

test("sides and counts are arguments of their own, and θ is an option", () => {
  const fst = Fst.read("0 1 a A 1\n0 1 b B 2\n0 1 c C 3\n1");
  assert.equal(text(fst.bestPaths(1).project("output")), "0 1 A A 1; 1");
  assert.equal(text(fst.bestPaths().project()), "0 1 a a 1; 1");
  assert.equal(fst.bestPaths(2).numArcs, 2);
  assert.equal(fst.invert().penalize(2).decode(["B"]).cost, 4);
  const runaway = Fst.read("0 1 a a 2\n0 2 a a 3\n1 1 b b 1\n2 2 b b 2\n1 3 c c 4\n2 3 d d 1\n3");
  assert.equal(runaway.determinize({ theta: 2.5 }).numStates, 5);
  assert.throws(
    () => runaway.determinize({ theta: undefined }),
    ({ code, cycles }) =>
      code === "not-determinizable" && cycles.map(({ states }) => states).join() === "1,2",
  );
  const twoWays = { code: "two-outputs", input: ["a"], outputs: [["X"], ["Y"]] };
  assert.throws(() => Fst.read("0 1 a X\n0 2 a Y\n1\n2").determinize(), twoWays);
  for (const misuse of [
    () => fst.project("both"),
    () => fst.bestPaths(1.5),
    () => fst.bestPaths("2"),
    () => fst.determinize(2),
    () => fst.determinize({ theta: -1 }),
    () => fst.compose("0 1 A A"),
    () => fst.trim({ onProgress: 1 }),
  ])
    assert.throws(misuse, { code: "invalid-option" }, String(misuse));
});

test("an operation reports its progress, and stops when told to or at its limit", () => {
  // Its determinization has to remember the last 40 letters.
  const tail = Array.from({ length: 39 }, (_, s) => `${s + 1} ${s + 2} a a\n${s + 1} ${s + 2} b b`);
  const endless = Fst.read(["0 0 a a", "0 0 b b", "0 1 a a", ...tail, "40"].join("\n"));
  const shares = [];
  const onProgress = (share) => shares.push(share) < 3;
  assert.throws(() => endless.determinize({ onProgress }), { code: "cancelled" });
  assert.deepEqual([shares.length, shares[0], shares[2] > 0], [3, 0, true]);
  const stop = AbortSignal.abort();
  assert.throws(() => endless.determinize({ onProgress: () => stop.throwIfAborted() }), {
    name: "AbortError",
  });
  assert.throws(() => endless.determinize(), { code: "limit", message: /θ may keep it small/ });

  const fan = Fst.read(
    `${Array.from({ length: 4000 }, (_, arc) => `0 0 a a ${arc}`).join("\n")}\n0`,
  );
  assert.throws(() => fan.compose(fan), { code: "limit" });
  assert.throws(() => fan.bestPaths(1e9), { code: "limit" });
});

test("a recogniser is built from its parts, with no symbol to add or remove", () => {
  const model = "\\data\\\nngram 1=3\n\\1-grams:\n-1 to\n-0.5 two\n-1 </s>\n\\end\\";
  const words = Fst.pronunciations("to T UW\ntwo T UW").compose(Fst.arpa(model));
  const run = Fst.ctc(["UW", "T"])
    .compose(words.determinize().minimize())
    .decode(["T", "T", "<blank>", "UW"]);
  assert.deepEqual([run.output, run.cost.toFixed(6)], [["two"], (1.5 * Math.LN10).toFixed(6)]);
});

test("an HMM composed with a machine still reads observations, and inverted it does not", () => {
  const hmm = Hmm.read(
    '{states: ["H", "F"], symbols: ["x", "y"], pi: [0.5, 0.5], A: [[0.5, 0.5], [0.5, 0.5]], B: [[1, 0], [0, 1]]}',
  );
  const renaming = Fst.read("0 0 H well\n0 0 F ill\n0");
  assert.deepEqual(hmm.compose(renaming).decode(["y", "x"]).output, ["ill", "well"]);
  assert.deepEqual(hmm.compose(renaming).invert().decode(["ill"]).output, ["F"]);
});

test("trimming, and reweighting by a map or by pairs", () => {
  const fst = Fst.read("0 1 a A 1\n0 2 a B 2\n1 3 b C 4\n3");
  assert.equal(text(fst.trim()), "0 1 a A 1; 1 3 b C 4; 3");
  assert.equal(text(fst.trim().reweight({ potentials: [[1, 3]] })), "0 1 a A 4; 1 3 b C 1; 3");
  const moved = fst.reweight({ potentials: fst.potentials() });
  assert.deepEqual([moved.initialWeight, text(moved)], [5, text(fst.push({ total: "initial" }))]);
  for (const potentials of [7, [7], [[-1, 0]], [[0.5, 0]], [[0, "x"]], [[0, Number.NaN]]])
    assert.throws(() => fst.reweight({ potentials }), { code: "invalid-option" });
});

test("a result says what its states came from", () => {
  const fst = Fst.read("3 3 a a 1\n3 2");
  const pushed = fst.push();
  assert.deepEqual(pushed.states, [3, 4]);
  assert.deepEqual([pushed.origins(3), pushed.origins(4)], [[{ operand: 0, state: 3 }], []]);
  assert.deepEqual(fst.origins(3), []);
  assert.throws(() => pushed.origins(9), { code: "invalid-option" });
});

test("a number that cannot be represented is refused, not cut short", () => {
  assert.deepEqual(power([[1]], 2 ** 32 - 1), [[2 ** 32 - 1]]);
  const fst = Fst.read("0 1 a A 1\n1");
  for (const misuse of [
    () => power([[1]], 2 ** 32),
    () => power([[1]], Number.POSITIVE_INFINITY),
    () => Fst.read("0\n--\n1", { index: 2 ** 32 + 1 }),
    () => Fst.ctc(["a"], { blank: 2 ** 32 }),
    () => fst.decode(["a"]).frame(2 ** 32 + 1),
    () => fst.sample({ seed: 2 ** 32 }),
  ]) {
    assert.throws(misuse, { code: "invalid-option" }, String(misuse));
  }
  // No machine has this many states, so it is as good as no κ.
  assert.equal(fst.decode(["a"], { kappa: 1e20 }).cost, 1);
});
