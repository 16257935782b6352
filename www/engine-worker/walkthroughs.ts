// The matrix forms that Step by step and Algebra show.
import { computed } from "@preact/signals-core";
import { WasmModel } from "../../js/wasm/tropiscope.js";
import { centres, currentFrame, run } from "./decoding";
import { inputs } from "./inputs";
import { base, shown } from "./machines";
import { cached, owning, workOnMachine } from "./stage";

const WORKING = "Working out the matrices";

const typedMatrix = owning("matrix", () => WasmModel.readMatrix(String(inputs.matrix.content)));
export const subject = computed(() => (inputs.useMatrix ? typedMatrix : shown).value);

export const walkthrough = owning("algebra", () => {
  if (inputs.view === "algebra") {
    return workOnMachine(subject.value, WORKING, (machine) => {
      if (inputs.topic === "powers") return machine.powerWalkthrough(inputs.power);
      return inputs.topic === "closures"
        ? machine.closureWalkthrough()
        : machine.eigenWalkthrough();
    });
  }
  if (inputs.algorithm === "viterbi")
    return run.value.frameWalkthrough(Math.max(currentFrame.value, 1));
  return workOnMachine(base.value, WORKING, (machine) =>
    inputs.algorithm === "push"
      ? machine.pushWalkthrough(inputs.total)
      : machine.epsilonWalkthrough(inputs.trim),
  );
});

export const sceneIndex = computed(() =>
  inputs.view === "walkthrough" ? inputs.scene : inputs.eigenvector,
);

export const walkthroughResults = {
  scene: cached("algebra", () => walkthrough.value.scene(sceneIndex.value)),
  sceneGraphs: cached("algebra", () => walkthrough.value.graphs(centres.value)),
  probed: cached("algebra", () => {
    const found = inputs.probe && walkthrough.value.probe(...inputs.probe);
    return found ? { ...found, cell: inputs.probe } : null;
  }),
  closure: cached("algebra", () =>
    inputs.closureOf === null ? null : (walkthrough.value.closure(inputs.closureOf) ?? null),
  ),
  spectrum: cached("algebra", () => walkthrough.value.spectrum()),
  plane: cached("algebra", () =>
    inputs.useMatrix
      ? subject.value.plane(inputs.theta ?? Number.POSITIVE_INFINITY)
      : run.value.plane(currentFrame.value),
  ),
};
