// The matrix forms that the Steps and Algebra views show.
import { computed } from "@preact/signals-core";
import { WasmModel } from "../../js/wasm/tropiscope.js";
import { centres, currentFrame, given, model, run, transformed } from "./decoding";
import { on, owning, step } from "./stage";

const WORKING = "Working out the matrices";

const typedMatrix = owning("matrix", () => WasmModel.readMatrix(String(given.matrix.content)));
export const subject = computed(() => (given.useMatrix ? typedMatrix : transformed).value);

export const walkthrough = owning("algebra", () => {
  if (given.view === "algebra") {
    return on(subject.value, WORKING, (machine) => {
      if (given.topic === "powers") return machine.powerWalkthrough(given.power);
      return given.topic === "closures" ? machine.closureWalkthrough() : machine.eigenWalkthrough();
    });
  }
  if (given.algorithm === "viterbi")
    return run.value.frameWalkthrough(Math.max(currentFrame.value, 1));
  return on(model.value, WORKING, (machine) =>
    given.algorithm === "push"
      ? machine.pushWalkthrough(given.total)
      : machine.epsilonWalkthrough(given.trim),
  );
});

export const stepIndex = computed(() => (given.view === "steps" ? given.step : given.eigenvector));

export const walkthroughPieces = {
  step: step("algebra", () => walkthrough.value.scene(stepIndex.value)),
  stepGraphs: step("algebra", () => walkthrough.value.graphs(centres.value)),
  probed: step("algebra", () => {
    const found = given.probe && walkthrough.value.probe(...given.probe);
    return found ? { ...found, cell: given.probe } : null;
  }),
  closure: step("algebra", () =>
    given.closureOf === null ? null : (walkthrough.value.closure(given.closureOf) ?? null),
  ),
  spectrum: step("algebra", () => walkthrough.value.spectrum()),
  plane: step("algebra", () =>
    given.useMatrix
      ? subject.value.plane(given.theta ?? Number.POSITIVE_INFINITY)
      : run.value.plane(currentFrame.value),
  ),
};
