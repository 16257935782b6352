// The limits that take a release build to reach in good time.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Fst, init, Scores } from "tropiscope";
import { takePeakBytes } from "../../dist/package/wasm/tropiscope.js";

await init();
const refused = (work, message) => assert.throws(work, { code: "limit", message });
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test("states and arcs", () => {
  refused(() => Fst.read(lines(5_000_001, String)), /5 million states/);
  refused(() => Fst.read("0 0 a\n".repeat(10_000_001)), /10 million arcs/);
});

test("arcs that ε-removal would make", () => {
  const chain = lines(4500, (s) => `${s} ${s + 1} <eps> <eps> 1\n${s} ${s} a a 1\n${s}`);
  refused(() => Fst.read(chain).removeEpsilons(), /10 million arcs/);
});

test("frames and cells", () => {
  assert.equal(Scores.read("1\n".repeat(1_000_000)).numFrames, 1_000_000);
  refused(() => Scores.read("1\n".repeat(1_000_001)), /1 million frames/);
  refused(() => Scores.read(`${"1,".repeat(99)}1\n`.repeat(600_000)), /50 million cells/);
});

test("the stored trace, after which the module still works", () => {
  const fst = Fst.read(
    lines(4000, (s) => `0 ${s + 1} a a ${s}\n${s + 1} ${s + 1} a a 0\n${s + 1}`),
  );
  const input = Array(20_000).fill("a");
  refused(() => fst.decode(input), /1 GB. Use a narrower beam/);
  assert.equal(fst.decode(input, { theta: 3 }).cost, 0);
});

test("dense matrices", () => {
  assert.equal(Fst.read(lines(1024, String)).matrix().length, 1024);
  refused(() => Fst.read(lines(1025, String)).matrix(), /1,024 states/);
});

test("a trimmed machine holds no room for the arcs that it lost", () => {
  const bytesInUse = () => {
    // The first call forgets the past peak.
    takePeakBytes();
    return takePeakBytes();
  };
  const fst = Fst.read(`0 1 a a\n1\n${lines(50_000, (s) => `${s + 2} ${s + 3} a a`)}`);
  for (const operation of ["trim", "removeEpsilons"]) {
    const before = bytesInUse();
    assert.equal(fst[operation]().numArcs, 1);
    assert.ok(bytesInUse() - before < 10_000, operation);
  }
});
