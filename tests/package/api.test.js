import assert from "node:assert/strict";
import { test } from "node:test";
import {
  delta,
  eigenvalues,
  Fst,
  gamma,
  Hmm,
  inHalfspace,
  inHull,
  init,
  intersect,
  maxPlus,
  minPlus,
  power,
  Scores,
  stableIntersection,
  tropicalCurve,
  tropicalLine,
  tropicalRoots,
} from "tropiscope";

assert.throws(() => Fst.read("0"), { code: "not-initialised" });
await init();

const FIGURE_1 = "0 1 α A 1\n0 2 α A 2\n1 3 ζ Z 42\n2 4 χ X 3\n3\n4\n";

test("pushing returns a new machine", () => {
  const fst = Fst.read(new TextEncoder().encode(FIGURE_1));
  assert.deepEqual([fst.numStates, fst.numArcs, fst.warnings], [5, 4, []]);
  assert.deepEqual(
    [...fst.potentials()],
    [
      [0, 5],
      [1, 42],
      [2, 3],
      [3, 0],
      [4, 0],
    ],
  );
  assert.match(fst.push().toText(), /^0\t1\tα\tA\t43\n0\t2\tα\tA\t5\n/);
  assert.equal(fst.push({ total: "initial" }).initialWeight, 5);
  assert.equal(fst.toText(), FIGURE_1.replaceAll(" ", "\t"));
});

test("ε-removal trims unless told not to", () => {
  const fst = Fst.read("5 70 <eps> <eps> 1\n70 9 a b 2\n9");
  assert.deepEqual(fst.removeEpsilons().states, [5, 9]);
  assert.deepEqual(fst.removeEpsilons({ trim: false }).states, [5, 9, 70]);
});

test("a frame lists ids in ascending order, with null for what is undefined", () => {
  const fst = Fst.read("0 30 a a 0.72\n0 10 a a 0.57\n0 20 a a 0.86\n10\n20\n30");
  const { states, costs, survivors, fates, theta, best, nu } = fst
    .decode(["a"], { theta: 0.2 })
    .frame(1);
  assert.deepEqual(
    { states, costs, survivors, fates, theta, best },
    {
      states: [10, 20, 30],
      costs: [0.57, 0.86, 0.72],
      survivors: [10, 30],
      fates: ["survives", "theta", "survives"],
      theta: 0.2,
      best: 0.57,
    },
  );
  assert.equal(nu.toFixed(9), "-1.430676558");
  const unpruned = fst.decode(["a"]).frame(1);
  assert.deepEqual([unpruned.eta, unpruned.nu, unpruned.logVolume], [Infinity, null, null]);
  assert.deepEqual(fst.decode(["a"], { kappa: 1 }).frame(1).survivors, [10]);
});

test("scores, symbol tables, HMMs and CTC", () => {
  const fst = Fst.read("0 1 1 1 0\n0 1 2 2 0\n1", { outputSymbols: "<eps> 0\nNO 1\nYES 2" });
  const run = fst.decode(Scores.read("-30,-20", { kind: "loglike", scale: 0.1 }));
  assert.deepEqual([run.status, run.cost, run.output, run.numFrames], ["complete", 2, ["YES"], 1]);
  assert.deepEqual(fst.decode(Scores.from(Float64Array.of(1, 2), 2)).output, ["NO"]);

  const hmm = Hmm.read(
    '{"start":{"F":1},"trans":{"F":{"L":1},"L":{"L":1}},"emit":{"F":{"1":1},"L":{"6":1}}}',
  );
  assert.deepEqual(hmm.decode(["1", "6"]).output, ["F", "L"]);
  const lost = hmm.decode(["1", "1"]);
  assert.deepEqual([lost.status, lost.failedFrame, lost.cause()], ["no-path", 2, "model"]);

  const frames = Scores.from([0, 9, 0, 9, 9, 0, 0, 9], 2);
  assert.deepEqual(Fst.ctc(["a"], { blank: 1 }).decode(frames).output, ["a", "a"]);
});

test("matrices", () => {
  const a = [
    [Infinity, 1],
    [2, Infinity],
  ];
  assert.deepEqual(Fst.read("0 1 a a 1\n1 0 a a 2").matrix(), a);
  assert.deepEqual(
    [gamma(a), delta(a)],
    [
      [
        [3, 1],
        [2, 3],
      ],
      [
        [0, 1],
        [2, 0],
      ],
    ],
  );
  assert.deepEqual(minPlus([[1, 2]], [[42], [3]]), [[5]]);
  assert.deepEqual(maxPlus([[-Infinity, 2]], [[42], [3]]), [[5]]);
});

test("failures have a code, and leave the module usable", () => {
  const fst = Fst.read(FIGURE_1);
  assert.throws(() => Fst.read("0 1 a b 1\n1 x"), { code: "syntax", line: 2, message: /“x”/ });
  assert.throws(() => Fst.read("0 0 a a -1\n0").push(), {
    code: "negative-cycle",
    cycle: { states: [0], arcs: [0], weight: -1 },
  });
  for (const misuse of [
    () => Fst.read(7),
    () => fst.decode("α"),
    () => fst.decode(["α"], { theta: -1 }),
    () => fst.decode(["α"], { theta: "wide" }),
    () => fst.decode(["α"], { kappa: 1.5 }),
    () => fst.decode(["α"]).frame(0),
    () => fst.decode(["α"]).frame(2),
    () => fst.push({ total: "final" }),
    () => Scores.read("1", { kind: "odds" }),
    () => Fst.ctc(["a"], { blank: -1 }),
  ]) {
    assert.throws(misuse, { code: "invalid-option" }, String(misuse));
  }
  const run = fst.decode(["α", "χ"]);
  fst.free();
  assert.throws(() => fst.toText(), { code: "freed" });
  assert.deepEqual([run.cost, run.frame(2).survivors], [5, [4]]);
});

test("roots, curves and stable intersections", () => {
  assert.deepEqual(
    tropicalRoots([
      [6, 0],
      [5, 1],
      [0, 2],
      [Infinity, 3],
    ]),
    [{ at: 3, multiplicity: 2 }],
  );
  const line = [
    [0, 1, 0],
    [0, 0, 1],
    [0, 0, 0],
  ];
  const curve = tropicalCurve(line);
  assert.deepEqual(
    [curve.vertices, curve.edges, curve.lines, curve.subdivision],
    [[[0, 0]], [], [], [[2, 0, 1]]],
  );
  assert.deepEqual(curve.rays[0], { from: 0, direction: [0, 1], weight: 1, terms: [2, 0] });
  assert.deepEqual(
    tropicalCurve([
      [0, 0, 0],
      [-4, 2, 0],
    ]).lines,
    [{ through: [2, 0], direction: [0, 1], weight: 2, terms: [0, 1] }],
  );
  assert.deepEqual(
    stableIntersection(line, [
      [-2, 1, 0],
      [-1, 0, 1],
      [0, 0, 0],
    ]),
    [{ at: [1, 0], multiplicity: 1 }],
  );

  for (const bad of [[], [[1, 2]], [["1", 2, 3]], [[NaN, 0, 0]], "min(x, y)", new Array(2)])
    assert.throws(() => tropicalCurve(bad), { code: "invalid-option" });
  assert.throws(() => tropicalRoots(Array.from({ length: 2501 }, (_, k) => [0, k])), {
    code: "limit",
  });
});

test("eigenvectors, halfspaces and step-throughs", () => {
  const a = [
    [4, 1, Infinity],
    [2, 5, 3],
    [1, Infinity, 6],
  ];
  assert.deepEqual(eigenvalues(a), [
    { value: 1.5, component: [0, 1, 2], cycle: [0, 1], vectors: [[0, 0.5, -0.5]] },
  ]);
  assert.deepEqual(power(a, 2)[0], [3, 5, 4]);
  assert.deepEqual([inHull(a, [2, 1, 3]), inHull(a, [0, 9, 0])], [true, false]);
  assert.deepEqual([tropicalLine(1, 2, 0), tropicalLine(1, 2, 5)], [1, 2]);

  const quadrant = { a: [0, 0, Infinity], b: [Infinity, Infinity, 1] };
  assert.deepEqual([inHalfspace(quadrant, [1, 5]), inHalfspace(quadrant, [0, 5])], [true, false]);
  assert.deepEqual(intersect([quadrant]), { empty: false, bounded: false });

  const fst = Fst.read(FIGURE_1);
  assert.deepEqual(fst.pushSteps().at(-1).matrices.at(-2).values, fst.push().matrix());
  assert.deepEqual(fst.epsilonSteps().at(-1).matrices[0].values, fst.removeEpsilons().matrix());
  assert.match(
    fst
      .decode(["α"], { theta: 0.5 })
      .frameSteps(1)
      .map((step) => step.sentence)
      .join(),
    /θ prunes state 2/,
  );
});

test("the θ lab", () => {
  const fst = Fst.read("0 1 a 0\n0 2 a 1\n0 3 a 2\n1 4 a 10\n2 5 a 9.5\n3 6 a 0\n4 5\n5\n6 20");
  const input = ["a", "a"];
  const steps = [
    [0, 1, 15],
    [1, 2, 10.5],
    [2, 8, 22],
    [8, 8.5, 15],
    [8.5, Infinity, 10.5],
  ].map(([from, to, cost]) => ({ from, to, cost }));
  assert.deepEqual(fst.landscape(input), {
    steps,
    safeTheta: 8.5,
    exact: true,
    sampled: [],
    failing: [],
  });
  const hurried = fst.landscape(input, { budget: 1 });
  assert.deepEqual([hurried.exact, hurried.sampled], [false, [{ from: 1, to: 8.5 }]]);

  assert.equal(fst.decode(input, { theta: 3, schedule: [null, 9] }).cost, 10.5);
  assert.equal(
    fst.decode(input, { controller: { kind: "active", maxActive: 2 } }).frame(1).theta,
    1,
  );
  assert.throws(
    () => fst.decode(input, { controller: { kind: "keep-mass", share: 2 } }),
    /at most 1/,
  );
  const narrow = fst.decode(input, { theta: 3 });
  assert.deepEqual(narrow.diagnose().death, {
    frame: 2,
    state: 5,
    by: "theta",
    margin: 5.5,
    thetaNeeded: 8.5,
    kappaNeeded: 3,
  });
  assert.deepEqual(narrow.hindsight(5), [
    [1, 2],
    [4, 5],
  ]);
  assert.deepEqual(
    fst.compare([input, fst.sample({ noise: 0 })], [{ theta: 3 }, {}]).map(({ exact }) => exact),
    [0, 2],
  );
});
