import assert from "node:assert/strict";
import { test } from "node:test";
import { Fst, init, power } from "tropiscope";
import { OPERATIONS } from "../../dist/package/generated/catalogue.js";

await init();
const text = (fst) => fst.toText().trim().replaceAll("\t", " ").replaceAll("\n", "; ");

test("every declared operation is a method that gives a new machine", () => {
  const fst = Fst.read("0 1 a A 1\n0 2 a B 2\n1 5");
  assert.ok(OPERATIONS.length >= 4);
  for (const { name, operands } of OPERATIONS) {
    const made = fst[name](...operands.slice(1).map(() => fst));
    assert.ok(made instanceof Fst && made !== fst, name);
    assert.equal(made.decode(["a"]).cost, 6, name);
  }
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
