// Computes the walkthroughs of composition, determinization and minimization. The Rust core runs
// the operation once and records how it constructs each state. The page then steps through that
// record one scene at a time. A stage is a cached signal whose errors carry a label such as
// "algebra" (see stage.ts).
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import { computedByContent, inputs } from "./inputs";
import { machineOf } from "./machines";
import { cachedStage, StageError, wasmStage, workOnMachine } from "./stage";

/** The operation to walk through, its operands' ids, and the beam θ for pruned determinization. */
const request = computedByContent(() => {
  const { algorithm } = inputs;
  const name = algorithm === "compose" || algorithm === "minimize" ? algorithm : "determinize";
  const { stepId, operands } = inputs.constructionInputs[name];
  const theta = inputs.steps.find(({ id }) => id === stepId)?.settings.theta;
  return { name, operands, theta: typeof theta === "number" ? theta : Number.POSITIVE_INFINITY };
});

/** The record of the operation. All walkthroughs label their errors "algebra". */
const construction = wasmStage("algebra", () => {
  const { name, operands, theta } = request.value;
  const [first, second] = operands.map(machineOf) as [WasmModel, WasmModel?];
  return workOnMachine(first, "Recording the steps", (machine, progress) => {
    if (name === "determinize") return machine.determinization(theta, progress);
    if (name === "minimize") return machine.minimization();
    if (second) return machine.composition(second);
    const message = "Composition takes two machines, and there is only one.";
    throw new StageError({ stage: "algebra", code: "mismatch", message });
  });
});

/** The current scene, and the drawings of the operands and the result. */
export const constructionResults = {
  constructionScene: cachedStage("algebra", () => ({
    ...construction.value.scene(inputs.scene),
    last: construction.value.lastScene,
  })),
  constructionGraphs: cachedStage("algebra", () => construction.value.graphs()),
};
