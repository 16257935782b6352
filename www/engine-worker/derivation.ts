// Computes the Transform view's drawings for a step that makes new states or labels, such as a
// composition. The step's result is drawn beside its operands, with the operand states that each
// new state is derived from.
//
// The shown step is the one that the user has selected, and `shownMachine` is its result. A stage
// is a cached signal whose errors carry a label such as "view" (see stage.ts).
import { OPERATIONS } from "../../js/generated/catalogue.js";
import type { Results } from "../messages/results";
import { centres } from "./decoding";
import { computedByContent, inputs } from "./inputs";
import { machineOf, NO_ARCS, NO_STATES, shownMachine } from "./machines";
import { cachedStage, StageError } from "./stage";

/** The shown step, and whether its operation preserves the weight of every string pair. */
const step = computedByContent(() => {
  const { operation, operands = [] } = inputs.steps.find(({ id }) => id === inputs.shown) ?? {};
  const effect = OPERATIONS.find(({ name }) => name === operation)?.effect;
  return { id: inputs.shown, operands, keepsWeights: effect !== "changes" };
});

export const derivation = cachedStage("view", (): Results["derivation"] => {
  const { id, operands, keepsWeights } = step.value;
  const machines = operands.map(machineOf);
  try {
    const result = shownMachine.value;
    // The core frees the operands that it is given, so it gets extra handles to them.
    const handles = machines.map((machine) => machine.share());
    // The core's drawings of the operands replace the empty list. A large result is drawn only
    // around the states in `centres`.
    return { id, operands: [], ...result.derivation(handles, keepsWeights, centres.value) };
  } catch (error) {
    // If the step fails, its operands are still drawn, beside the error message.
    if (!(error instanceof StageError)) throw error;
    const graphs = machines.map((machine) => machine.graph(NO_ARCS, NO_STATES));
    return { id, operands: graphs, failure: error.message };
  }
});
