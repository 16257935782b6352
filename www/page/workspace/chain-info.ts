// Derives from the chain of steps what the engine and the views need to know about the shown
// machine, which is the machine or step that the user has selected.
//
// The model is the machine that is reached from the shown one by following first operands. A
// recogniser is a composition T ∘ X of a topology T, such as CTC's, with a machine X that is made
// from a lexicon L, such as L ∘ G. The chain's end is the last step that depends on the shown
// machine. The two switches are the tick boxes that add an ε-removal and a pushing.
import type { Operation } from "../../../js/generated/catalogue.js";
import type { Total } from "../../../js/wasm/tropiscope.js";
import type {
  ChainInfo,
  ConstructionInput,
  RecogniserIds,
  StepTableEntry,
} from "../../messages/engine.js";
import type { Construction, Step } from "../../messages/workspace.js";
import {
  type Chain,
  chainEndOf,
  dependenciesOf,
  modelOf,
  operationOf,
  stepOf,
  stepsToShown,
} from "./chain.js";
import { isSimpleChain, switchSettings, switchSteps } from "./switches.js";

/**
 * Returns what a step does to its first operand. "adjusts" keeps the weighted strings and the state
 * ids, "rebuilds" keeps only the weighted strings, and "changes" keeps neither.
 */
function effectOf(step: Step): Operation["effect"] {
  return step.enabled ? operationOf(step.operation).effect : "adjusts";
}

/** Returns the steps that lead to `id` through their first operands, earliest first. */
function stepsTo({ steps }: Chain, id: string): Step[] {
  return stepsToShown({ steps, shown: id });
}

/** Returns whether the machine or step `id` is the model or is made from it. */
function dependsOnModel(chain: Chain, id: string): boolean {
  return dependenciesOf(chain, id).has(modelOf(chain).id);
}

/** Returns the earliest machine or step that leads to `id` and is equivalent to it. */
function earliestEquivalent(chain: Chain, id: string): string {
  const step = stepOf(chain, id);
  return step && effectOf(step) !== "changes"
    ? earliestEquivalent(chain, step.operands[0] ?? "")
    : id;
}

/** Returns the enabled compositions among the steps that lead to `id`. */
function compositionsIn(chain: Chain, id: string): Step[] {
  return stepsTo(chain, id).filter((step) => step.enabled && step.operation === "compose");
}

/** Returns the first recogniser among the steps that lead to `id`, or null if there is none. */
function recogniserIn(chain: Chain, id: string): RecogniserIds | null {
  for (const { id: graphId, operands } of compositionsIn(chain, id)) {
    const [topologyId = "", rightId = ""] = operands;
    // Both of these operations make a lexicon for the topology that is their second operand.
    const lexicon = stepsTo(chain, rightId).find(
      (step) => ["spell", "fitLexicon"].includes(step.operation) && step.operands[1] === topologyId,
    );
    if (lexicon) return { topologyId, lexiconId: lexicon.id, graphId };
  }
  return null;
}

/** Returns a recogniser that the shown machine is made from, or that uses the same model. */
export function enclosingRecogniser(chain: Chain): RecogniserIds | null {
  const dependents = chain.steps.map(({ id }) => id).filter((id) => dependsOnModel(chain, id));
  return (
    [chainEndOf(chain), ...dependents].map((id) => recogniserIn(chain, id)).find(Boolean) ?? null
  );
}

/**
 * Returns whether the model is a part of a recogniser other than its topology. Such a part reads
 * tokens or words, and so cannot decode frames of scores by itself.
 */
function isInnerPart(chain: Chain): boolean {
  const recogniser = enclosingRecogniser(chain);
  if (!recogniser) return false;
  return dependsOnModel(chain, recogniser.graphId) && !dependsOnModel(chain, recogniser.topologyId);
}

/**
 * Returns the id to decode scores with: that of the shown machine, or, if that is an inner part of
 * a recogniser, that of the last step that is made from the recogniser.
 */
export function decodableIdOf(chain: Chain): string {
  const graphId = isInnerPart(chain) && enclosingRecogniser(chain)?.graphId;
  return graphId ? chainEndOf({ ...chain, shown: graphId }) : chain.shown;
}

/**
 * Returns a row of the step table, which compares sizes and decoding work, for each machine and
 * enabled step that `endId` depends on.
 */
function tableRows(chain: Chain, endId: string): StepTableEntry[] {
  const dependencies = dependenciesOf(chain, endId);
  const stepsToEnd = stepsTo(chain, endId);
  const idsReadingInput = [stepsToEnd[0]?.operands[0] ?? endId, ...stepsToEnd.map(({ id }) => id)];
  // A machine that leads to a composition's right operand, and is equivalent to it, can be decoded
  // after composing it with the left operand.
  const leftOperandOf = (id: string) =>
    compositionsIn(chain, endId).find(
      ({ operands: [, rightId = ""] }) =>
        earliestEquivalent(chain, rightId) === earliestEquivalent(chain, id) &&
        dependenciesOf(chain, rightId).has(id),
    )?.operands[0] ?? null;
  return [...chain.machines, ...chain.steps.filter(({ enabled }) => enabled)]
    .filter(({ id }) => dependencies.has(id))
    .map(({ id }) => ({
      id,
      readsInput: idsReadingInput.includes(id),
      leftOperandId: leftOperandOf(id),
    }));
}

/**
 * Returns the operands for a walkthrough of the operation. They are those of the last such step
 * that the shown machine depends on, or else of the first that depends on the shown machine.
 * Without such a step, composition takes the first two machines and the others take the shown one.
 */
function constructionInputOf(chain: Chain, operation: Construction): ConstructionInput {
  const { steps, machines, shown } = chain;
  const matching = steps.filter((step) => step.operation === operation);
  const step =
    matching.findLast(({ id }) => dependenciesOf(chain, shown).has(id)) ??
    matching.find(({ id }) => dependenciesOf(chain, id).has(shown));
  if (step) return { stepId: step.id, operands: step.operands };
  const operands = operation === "compose" ? machines.slice(0, 2).map(({ id }) => id) : [shown];
  return { stepId: null, operands };
}

/** Returns what the chain implies about the shown machine. `ChainInfo` describes each field. */
export function analyseChain(chain: Chain): ChainInfo {
  const { removeEpsilons, push } = switchSteps(chain);
  const unpushedId = push?.operands[0] ?? chain.shown;
  const shownStep = stepOf(chain, chain.shown);
  const modelId = modelOf(chain).id;
  const endId = chainEndOf(chain);
  const recogniser = recogniserIn(chain, endId);
  return {
    modelId,
    beforeSwitchesId: removeEpsilons?.operands[0] ?? unpushedId,
    trim: switchSettings(chain, "removeEpsilons").trim as boolean,
    total: switchSettings(chain, "push").total as Total,
    unpushedId,
    pushStepId: push?.id ?? null,
    isPushed: push?.enabled ?? false,
    inputMachineId: earliestEquivalent(chain, chain.shown),
    keepsModelStateIds: stepsToShown(chain).every((step) => effectOf(step) === "adjusts"),
    // With no steps but the switches', both are undone for the “Before” drawing. Otherwise only the
    // shown step is.
    beforeId: isSimpleChain(chain) ? modelId : (shownStep?.operands[0] ?? chain.shown),
    isDerivation: shownStep !== undefined && effectOf(shownStep) !== "adjusts",
    endId,
    endInputMachineId: earliestEquivalent(chain, endId),
    recogniser,
    isInnerPart: isInnerPart(chain),
    tableRows: tableRows(chain, endId),
    constructionInputs: {
      compose: constructionInputOf(chain, "compose"),
      determinize: constructionInputOf(chain, "determinize"),
      minimize: constructionInputOf(chain, "minimize"),
    },
  };
}
