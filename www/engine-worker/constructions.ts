// The step-throughs of the operations that make new states.
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import { byContent, inputs } from "./inputs";
import { machineOf } from "./machines";
import { cached, owning, StageError, workOnMachine } from "./stage";

const subject = byContent(() => {
  const { algorithm } = inputs;
  const name = algorithm === "compose" || algorithm === "minimize" ? algorithm : "determinize";
  const { stepId, operands } = inputs.subjects[name];
  const theta = inputs.steps.find(({ id }) => id === stepId)?.settings.theta;
  return { name, operands, theta: typeof theta === "number" ? theta : Number.POSITIVE_INFINITY };
});

const construction = owning("algebra", () => {
  const { name, operands, theta } = subject.value;
  const [first, second] = operands.map(machineOf) as [WasmModel, WasmModel?];
  return workOnMachine(first, "Recording the steps", (machine, progress) => {
    if (name === "determinize") return machine.determinization(theta, progress);
    if (name === "minimize") return machine.minimization();
    if (second) return machine.composition(second);
    const message = "Composition takes two machines, and there is only one.";
    throw new StageError({ stage: "algebra", code: "mismatch", message });
  });
});

export const constructionResults = {
  constructionScene: cached("algebra", () => ({
    ...construction.value.scene(inputs.scene),
    last: construction.value.lastScene,
  })),
  constructionGraphs: cached("algebra", () => construction.value.graphs()),
};
