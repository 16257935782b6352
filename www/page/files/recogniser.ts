import type { OperationName } from "../../../js/generated/catalogue.js";
import type { Recogniser } from "../../../js/wasm/tropiscope.js";
import { addMachine, appendStep, type Chain, changeMachine, newStep } from "../workspace/chain";
import type { Sources } from "./sources";

/** Adds the parts and steps that the core has planned around the machine on show. */
export function withRecogniser(
  chain: Chain,
  { modelName, parts, steps }: Recogniser,
  sources: Sources,
): Chain {
  let made = { ...chain, ...changeMachine(chain, chain.shown, { name: modelName }) };
  const ids = [made.shown];
  for (const { name, content, recipe } of parts) {
    made = { ...made, ...addMachine(made, { ...recipe, name, source: sources.of(content) }) };
    ids.push(made.shown);
  }
  for (const { name, operation, operands, enabled } of steps) {
    const step = newStep(
      made,
      operation as OperationName,
      operands.map((place) => ids[place] ?? ""),
    );
    made = { ...made, ...appendStep(made, { ...step, name, enabled }) };
    ids.push(made.shown);
  }
  return { machines: made.machines, steps: made.steps, shown: made.shown };
}
