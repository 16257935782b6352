// The numbers that lessons quote and check.
import { borrowing } from "../../js/handle.js";
import {
  intersect,
  softMin,
  tropicalLine,
  type WasmMatrix,
  type WasmModel,
} from "../../js/wasm/tropiscope.js";
import type { Fact, FactName, FactValue } from "../messages/facts";
import { currentFrame, run, summary } from "./decoding";
import { inputs } from "./inputs";
import { exact } from "./lab";
import { model, shown } from "./machines";
import { cached, isRefusal } from "./stage";
import { sceneIndex, subject, walkthrough } from "./walkthroughs";

const frame = () => run.value.frame(currentFrame.value);
const diagnosis = () => exact.value.diagnose(run.value);

function cell(matrix: WasmMatrix, row: number, column: number): number | undefined {
  return borrowing(matrix, ({ rows }) =>
    Math.min(row, column) >= 0 && column < rows ? matrix.cells()[row * rows + column] : undefined,
  );
}

function weight(made: WasmModel, from: number, to: number): number | undefined {
  return borrowing(made, (machine) =>
    cell(machine.matrix(), machine.stateIds().indexOf(from), machine.stateIds().indexOf(to)),
  );
}

const WORKINGS: Record<FactName, (...args: [number, number, number]) => FactValue | undefined> = {
  states: () => shown.value.numStates,
  arcs: () => shown.value.numArcs,
  arcWeight: (from, to) => weight(shown.value.share(), from, to),
  potential: (id) => model.value.potentials()[model.value.stateIds().indexOf(id)],
  pushedWeight: (from, to) =>
    weight(model.value.apply("push", [], { total: inputs.total }), from, to),
  weightWithoutEpsilons: (from, to) =>
    weight(model.value.apply("removeEpsilons", [], { trim: false }), from, to),
  theta: () => inputs.theta ?? Number.POSITIVE_INFINITY,
  kappa: () => inputs.kappa ?? Number.POSITIVE_INFINITY,
  cost: () => summary.value.cost,
  output: () => summary.value.output.join(" "),
  totalSurvivors: () => summary.value.totalSurvivors,
  frame: () => currentFrame.value,
  best: () => frame().best,
  eta: () => frame().eta,
  survivors: () => frame().survivors.length,
  stateCost: (id) => frame().costs[frame().states.indexOf(id)],
  widestGap: () => frame().costs.reduce((a, b) => Math.max(a, b), frame().best) - frame().best,
  nu: () => frame().nu,
  epsilon: () => frame().epsilon,
  entropy: () => frame().entropy,
  bestCost: () => diagnosis().bestCost,
  costLost: () => diagnosis().costLost,
  deathFrame: () => diagnosis().death?.frame,
  deathMargin: () => diagnosis().death?.margin,
  safeTheta: () => exact.value.safeTheta,
  leastExactTheta: () =>
    borrowing(exact.value.landscape("theta", {}), (survey) => survey.leastExact()),
  entry(row, column) {
    const last = walkthrough.value
      .scene(sceneIndex.value)
      .items.findLast((item) => "matrix" in item)?.matrix.entry;
    return last === undefined ? null : walkthrough.value.probe(last, row, column)?.value;
  },
  power: (k, row, column) =>
    cell(
      borrowing(subject.value.matrix(), (a) => a.power(k)),
      row,
      column,
    ),
  eigenvalue: () => borrowing(subject.value.matrix(), (a) => a.eigenvalues()[0]?.value),
  line: (x) => tropicalLine(inputs.line.alpha, inputs.line.beta, x),
  softSum: (x, y) => softMin(inputs.tau, x, y),
  allPaths: () => run.value.pathSum(inputs.tau).total,
  bounded: () => Number(intersect(inputs.halfspaces).bounded),
  empty: () => Number(intersect(inputs.halfspaces).empty),
};

function workOut({ name, args: [a = 0, b = 0, c = 0] }: Fact): FactValue {
  try {
    return WORKINGS[name](a, b, c) ?? null;
  } catch (error) {
    // The student may be half way through an edit, which is reported where it is made.
    if (isRefusal(error)) return null;
    throw error;
  }
}

export const facts = cached("view", () =>
  Object.fromEntries(inputs.facts.map((fact) => [fact.text, workOut(fact)])),
);
