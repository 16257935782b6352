// Adds a recogniser to the workspace's chain, which is its list of machines and of steps that apply
// operations to them. A recogniser is a decoding graph such as T ∘ min(det(L ∘ G)), whose parts and
// steps the engine has planned from the opened files.

import type { OperationName } from "../../../js/generated/catalogue.js";
import type { Chain as JobChain } from "../../../js/wasm/tropiscope.js";
import { addMachine, appendStep, type Chain, newStep } from "../workspace/chain";
import type { Sources } from "./sources";

/**
 * Returns the chain with the planned parts and steps added. The first planned machine is already in
 * the chain, and is the selected one (`shown`). The last step, which makes the decoding graph, is
 * selected afterwards.
 */
export function withRecogniser(chain: Chain, planned: JobChain, sources: Sources): Chain {
  let result = chain;
  // A planned step names its operands by index: the machines, and then the earlier steps. Adding a
  // machine or step selects it, so `shown` then holds its id.
  const ids = [result.shown];
  for (const part of planned.machines.slice(1)) {
    result = { ...result, ...addMachine(result, sources.machine(part)) };
    ids.push(result.shown);
  }
  for (const { name, operation, operands, enabled } of planned.steps) {
    const operandIds = operands.map((index) => ids[index] ?? "");
    const step = newStep(result, operation as OperationName, operandIds);
    result = { ...result, ...appendStep(result, { ...step, name, enabled }) };
    ids.push(result.shown);
  }
  return { machines: result.machines, steps: result.steps, shown: result.shown };
}
