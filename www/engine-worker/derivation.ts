// The step on show beside its operands.
import { OPERATIONS } from "../../js/generated/catalogue.js";
import type { Results } from "../messages/results";
import { centres } from "./decoding";
import { byContent, inputs } from "./inputs";
import { machineOf, shown } from "./machines";
import { cached, StageError } from "./stage";

const step = byContent(() => {
  const { operation, operands = [] } = inputs.steps.find(({ id }) => id === inputs.shown) ?? {};
  const effect = OPERATIONS.find(({ name }) => name === operation)?.effect;
  return { id: inputs.shown, operands, keepsWeights: effect !== "changes" };
});

export const derivation = cached("view", (): Results["derivation"] => {
  const { id, operands, keepsWeights } = step.value;
  const machines = operands.map(machineOf);
  try {
    const result = shown.value;
    const shares = machines.map((machine) => machine.share());
    return { id, operands: [], ...result.derivation(shares, keepsWeights, centres.value) };
  } catch (error) {
    // The operands are still worth seeing beside the reason.
    if (!(error instanceof StageError)) throw error;
    const whole = machines.map((machine) => machine.graph(new Uint32Array(), new Float64Array()));
    return { id, operands: whole, failure: error.message };
  }
});
