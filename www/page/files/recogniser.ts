// Adds a recogniser to the workspace's chain, which is its list of machines and of steps that apply
// operations to them. A recogniser is a decoding graph such as T ∘ min(det(L ∘ G)), which the
// engine plans from the opened files. The selected machine (`shown`) becomes T. The plan's parts
// are the other machines, such as the lexicon, and a part's recipe is the options for reading its
// file.

import type { OperationName } from "../../../js/generated/catalogue.js";
import type { Recogniser } from "../../../js/wasm/tropiscope.js";
import { addMachine, appendStep, type Chain, changeMachine, newStep } from "../workspace/chain";
import type { Sources } from "./sources";

/**
 * Returns the chain with the planned machines and steps added around the selected machine. The last
 * step, which makes the decoding graph, is selected.
 */
export function withRecogniser(
  chain: Chain,
  { modelName, parts, steps }: Recogniser,
  sources: Sources,
): Chain {
  let result = { ...chain, ...changeMachine(chain, chain.shown, { name: modelName }) };
  // A planned step names its operands by index: the selected machine, then the parts, then the
  // earlier steps. Adding a machine or step selects it, so `shown` then holds its id.
  const ids = [result.shown];
  for (const { name, content, recipe } of parts) {
    result = { ...result, ...addMachine(result, { ...recipe, name, source: sources.of(content) }) };
    ids.push(result.shown);
  }
  for (const { name, operation, operands, enabled } of steps) {
    const step = newStep(
      result,
      operation as OperationName,
      operands.map((index) => ids[index] ?? ""),
    );
    result = { ...result, ...appendStep(result, { ...step, name, enabled }) };
    ids.push(result.shown);
  }
  return { machines: result.machines, steps: result.steps, shown: result.shown };
}
