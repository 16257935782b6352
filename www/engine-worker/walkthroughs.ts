// Computes the walkthroughs that show an algorithm as min-plus matrix equations, one scene at a
// time. The “Step by step” view has pushing, ε-removal and one frame of Viterbi or of the
// forward algorithm. The Algebra view has
// matrix powers, closures and eigenvectors.
//
// The shown machine is the machine or step that the user has selected. A stage is a cached signal
// whose errors carry a label such as "algebra" (see stage.ts).
import { computed } from "@preact/signals-core";
import { WasmModel } from "../../js/wasm/tropiscope.js";
import { centres, currentFrame, run } from "./decoding";
import { inputs } from "./inputs";
import { machineBeforeSwitches, shownMachine } from "./machines";
import { cachedStage, wasmStage, workOnMachine } from "./stage";

/** The progress message while a walkthrough is computed. */
const ACTIVITY = "Working out the matrices";

/** The matrix that the user typed, as a machine with an arc for each finite entry. */
const userMatrix = wasmStage("matrix", () => WasmModel.readMatrix(String(inputs.matrix.content)));
/** The machine that the Algebra view works on: the user's matrix or the shown machine. */
export const algebraMachine = computed(() => (inputs.useMatrix ? userMatrix : shownMachine).value);

/** The record of all scenes for the current view's algorithm or topic. */
export const walkthrough = wasmStage("algebra", () => {
  if (inputs.view === "algebra") {
    return workOnMachine(algebraMachine.value, ACTIVITY, (machine) => {
      if (inputs.topic === "powers") return machine.powerWalkthrough(inputs.power);
      return inputs.topic === "closures"
        ? machine.closureWalkthrough()
        : machine.eigenWalkthrough();
    });
  }
  // Frame 0 reads no input, so the earliest Viterbi update is that of frame 1.
  if (inputs.algorithm === "viterbi")
    return run.value.frameWalkthrough(Math.max(currentFrame.value, 1));
  if (inputs.algorithm === "forward")
    return run.value.forwardWalkthrough(Math.max(currentFrame.value, 1));
  // The page's two switches (tick boxes) may already apply ε-removal or pushing, so the walkthrough
  // starts from the machine before them. It uses their settings: where the total weight goes, and
  // whether to trim.
  return workOnMachine(machineBeforeSwitches.value, ACTIVITY, (machine) =>
    inputs.algorithm === "push"
      ? machine.pushWalkthrough(inputs.total)
      : machine.epsilonWalkthrough(inputs.trim),
  );
});

/** The index of the current scene. In the Algebra view, each eigenvector has a scene. */
export const sceneIndex = computed(() =>
  inputs.view === "walkthrough" ? inputs.scene : inputs.eigenvector,
);

/** The results that this file computes, which messages/results.ts describes. */
export const walkthroughResults = {
  scene: cachedStage("algebra", () => walkthrough.value.scene(sceneIndex.value)),
  sceneGraphs: cachedStage("algebra", () => walkthrough.value.graphs(centres.value)),
  // `inspectedCellId` is the matrix cell that the user points at.
  cellExplanation: cachedStage("algebra", () => {
    const explanation =
      inputs.inspectedCellId && walkthrough.value.cellDetails(...inputs.inspectedCellId);
    return explanation ? { ...explanation, cell: inputs.inspectedCellId } : null;
  }),
  closure: cachedStage("algebra", () =>
    inputs.closureOf === null ? null : (walkthrough.value.closure(inputs.closureOf) ?? null),
  ),
  spectrum: cachedStage("algebra", () => walkthrough.value.spectrum()),
  // The cost vectors of a three-state machine as points in a plane. The user's matrix has no
  // decode, so it is drawn with only the beam θ.
  plane: cachedStage("algebra", () =>
    inputs.useMatrix
      ? algebraMachine.value.plane(inputs.theta ?? Number.POSITIVE_INFINITY)
      : run.value.plane(currentFrame.value),
  ),
};
