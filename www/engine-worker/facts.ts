// Computes facts: the named values, such as `cost` or `entry(0,2)`, that a lesson quotes in its
// text or uses to check an answer. θ is the beam, κ is max-active, and η is a frame's pruning
// threshold. ν measures the room that a frame's survivors have below η, and ε is the mean of cost ×
// probability over them (see docs/mathematics.md).
//
// The shown machine is the machine or step that the user has selected, and the model is the machine
// that its steps start from. The reference decode is unpruned, or has a very wide beam if that
// would take too long.
import { useAndFree } from "../../js/handle.js";
import {
  geometryFact,
  intersect,
  softMin,
  tropicalLine,
  type WasmMatrix,
  type WasmModel,
} from "../../js/wasm/tropiscope.js";
import type { Fact, FactName, FactValue, GeometryFactName } from "../messages/facts";
import { currentFrame, run, summary } from "./decoding";
import { inputs } from "./inputs";
import { referenceRun } from "./lab";
import { sums } from "./lattice";
import { model, shownMachine } from "./machines";
import { cachedStage, ignoreInputError } from "./stage";
import { algebraMachine, sceneIndex, walkthrough } from "./walkthroughs";

const frameData = () => run.value.frame(currentFrame.value);
/** Compares the pruned decode with the reference decode. */
const diagnosis = () => referenceRun.value.diagnose(run.value);

/** Returns a cell of a square matrix, or undefined if it is out of range. Frees the matrix. */
function cellOf(matrix: WasmMatrix, row: number, column: number): number | undefined {
  return useAndFree(matrix, ({ rows }) =>
    Math.min(row, column) >= 0 && column < rows ? matrix.cells()[row * rows + column] : undefined,
  );
}

/** Returns the least weight of an arc between the states with these ids. Frees the machine. */
function weightBetween(handle: WasmModel, from: number, to: number): number | undefined {
  return useAndFree(handle, (machine) =>
    cellOf(machine.matrix(), machine.stateIds().indexOf(from), machine.stateIds().indexOf(to)),
  );
}

/** How each other fact is computed from its arguments. Lesson files contain these names. */
const FACT_FUNCTIONS: Record<
  Exclude<FactName, GeometryFactName>,
  (...args: [number, number, number]) => FactValue | undefined
> = {
  // Facts about the shown machine, and then about the model.
  states: () => shownMachine.value.numStates,
  arcs: () => shownMachine.value.numArcs,
  arcWeight: (from, to) => weightBetween(shownMachine.value.share(), from, to),
  potential: (id) => model.value.potentials()[model.value.stateIds().indexOf(id)],
  pushedWeight: (from, to) =>
    weightBetween(model.value.apply("push", [], { total: inputs.total }), from, to),
  weightWithoutEpsilons: (from, to) =>
    weightBetween(model.value.apply("removeEpsilons", [], { trim: false }), from, to),
  // Facts about the whole decode.
  theta: () => inputs.theta ?? Number.POSITIVE_INFINITY,
  kappa: () => inputs.kappa ?? Number.POSITIVE_INFINITY,
  scale: () => inputs.scale,
  wordPenalty: () => inputs.wordPenalty,
  cost: () => summary.value.cost,
  output: () => summary.value.output.join(" "),
  totalSurvivors: () => summary.value.totalSurvivors,
  // Facts about all the paths. `totalGain` is the best path's cost less their total.
  total: () => sums.value.total,
  totalGain: () => summary.value.cost - sums.value.total,
  posterior: (frame, id) => sums.value.posterior(frame, id),
  // Facts about the current frame. `best` is its least cost.
  frame: () => currentFrame.value,
  best: () => frameData().best,
  eta: () => frameData().eta,
  survivors: () => frameData().survivors.length,
  stateCost: (id) => frameData().costs[frameData().states.indexOf(id)],
  widestGap: () =>
    frameData().costs.reduce((a, b) => Math.max(a, b), frameData().best) - frameData().best,
  nu: () => frameData().nu,
  epsilon: () => frameData().epsilon,
  entropy: () => frameData().entropy,
  // Facts from the comparison with the reference decode.
  bestCost: () => diagnosis().bestCost,
  costLost: () => diagnosis().costLost,
  // The frame in which the best path was pruned, and how far it was beyond the threshold.
  deathFrame: () => diagnosis().death?.frame,
  deathMargin: () => diagnosis().death?.margin,
  // Every θ from `safeTheta` up finds the best path. `leastExactTheta` is the smallest that does.
  safeTheta: () => referenceRun.value.safeTheta,
  leastExactTheta: () =>
    useAndFree(referenceRun.value.landscape("theta", {}), (landscape) =>
      landscape.leastExactValue(),
    ),
  // A cell of the last matrix in the walkthrough's current scene.
  entry(row, column) {
    const { items } = walkthrough.value.scene(sceneIndex.value);
    const matrixId = items.findLast((item) => "matrix" in item)?.matrix.id;
    return matrixId === undefined
      ? null
      : walkthrough.value.cellDetails(matrixId, row, column)?.value;
  },
  // Facts about the Algebra view. `power` is a cell of Aᵏ, and `eigenvalue` is the least one.
  power(k, row, column) {
    const power = useAndFree(algebraMachine.value.matrix(), (matrix) => matrix.power(k));
    return cellOf(power, row, column);
  },
  eigenvalue: () =>
    useAndFree(algebraMachine.value.matrix(), (matrix) => matrix.eigenvalues()[0]?.value),
  line: (x) => tropicalLine(inputs.line.alpha, inputs.line.beta, x),
  // The soft minimum at the temperature τ, of two numbers and of all paths' costs.
  softSum: (x, y) => softMin(inputs.tau, x, y),
  allPaths: () => run.value.pathSum(inputs.tau).total,
  // Whether the intersection of the halfspaces is bounded or empty, as 1 for yes and 0 for no.
  bounded: () => Number(intersect(inputs.halfspaces).bounded),
  empty: () => Number(intersect(inputs.halfspaces).empty),
};

function isGeometryFact(name: FactName): name is GeometryFactName {
  return !Object.hasOwn(FACT_FUNCTIONS, name);
}

/** Returns the fact's value, or null if it has none. Missing arguments are 0. */
function computeFact({ name, args: [a = 0, b = 0, c = 0] }: Fact): FactValue {
  const compute = () =>
    isGeometryFact(name) ? geometryFact(inputs, name, a, b) : FACT_FUNCTIONS[name](a, b, c);
  // The student may be half way through an edit, whose error the editor already reports.
  return ignoreInputError(compute) ?? null;
}

/** The value of each fact that the lesson asks for, keyed by the fact's text. */
export const facts = cachedStage("view", () =>
  Object.fromEntries(inputs.facts.map((fact) => [fact.text, computeFact(fact)])),
);
