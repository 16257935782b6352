// Pure functions that query and change a workspace's chain: its machines (FSTs read from files or
// text) and its steps. A step applies an operation to machines or earlier steps, which it names by
// id. The shown machine is the machine or step that the user has selected.
import {
  OPERATIONS,
  type Operation,
  type OperationName,
  type Setting,
} from "../../../js/generated/catalogue.js";
import type { Machine, SettingValue, Source, Step, Workspace } from "../../messages/workspace";
import { DEFAULT_MACHINE } from "./defaults.js";

export type Chain = Pick<Workspace, "machines" | "steps" | "shown">;

/**
 * Returns an operation's title, operands and settings, which the build generates from the Rust
 * core.
 */
export function operationOf(name: OperationName): Operation {
  return OPERATIONS.find((operation) => operation.name === name) as Operation;
}

/**
 * Returns the default value of an operation's setting. That of a choice is its first option, and
 * that of a list of state weights is the empty list.
 */
export function defaultValueOf({ form }: Setting): SettingValue {
  if (form.kind === "flag" || form.kind === "number") return form.default;
  return form.kind === "choice" ? (form.options[0]?.[0] ?? "") : [];
}

/** Returns the step with this id, or undefined if there is none, as for a machine's id. */
export function stepOf({ steps }: Pick<Chain, "steps">, id: string): Step | undefined {
  return steps.find((step) => step.id === id);
}

/** Returns `id` and the ids of every machine and step that it is made from. */
export function dependenciesOf({ steps }: Pick<Chain, "steps">, id: string): Set<string> {
  const ids = new Set([id]);
  for (const step of steps.toReversed())
    if (ids.has(step.id)) for (const operand of step.operands) ids.add(operand);
  return ids;
}

/** Returns the id of the last step that depends on the shown machine, or else the shown id. */
export function chainEndOf(chain: Chain): string {
  return (
    chain.steps.findLast(({ id }) => dependenciesOf(chain, id).has(chain.shown))?.id ?? chain.shown
  );
}

/**
 * Returns the steps that lead to the shown machine through their first operands, earliest first.
 * The shown machine is the last of them if it is a step.
 */
export function stepsToShown({ steps, shown }: Pick<Chain, "steps" | "shown">): Step[] {
  const step = steps.find(({ id }) => id === shown);
  return step ? [...stepsToShown({ steps, shown: step.operands[0] ?? "" }), step] : [];
}

/**
 * Returns the model: the machine that is reached from the shown one by following first operands.
 * The editor displays the model's text.
 */
export function modelOf(chain: Chain): Machine {
  const id = stepsToShown(chain)[0]?.operands[0] ?? chain.shown;
  return chain.machines.find((machine) => machine.id === id) as Machine;
}

/** Returns whether any enabled step lies between the model and the shown machine. */
export function isTransformed(chain: Chain): boolean {
  return stepsToShown(chain).some(({ enabled }) => enabled);
}

/** Returns the display name of a machine or step. A step's name begins with its number. */
export function nameOf({ machines, steps }: Chain, id: string): string {
  const index = steps.findIndex((step) => step.id === id);
  const step = steps[index];
  if (step) return `${index + 1}. ${step.name || operationOf(step.operation).title}`;
  return machines.find((machine) => machine.id === id)?.name || "Unnamed";
}

/** Returns every source (a file or typed text) in the workspace. */
export function sourcesIn({ machines, symbols, scores, transcripts, matrix }: Workspace): Source[] {
  const machineSources = machines.flatMap((machine) => [
    machine.source,
    machine.inputSymbols,
    machine.outputSymbols,
    machine.transitionModel,
    machine.phones,
  ]);
  return [...machineSources, symbols, scores, transcripts, matrix].filter(
    (source) => source !== null,
  );
}

/** Returns `stem` if it is not taken, and otherwise `stem` with the first free number from 2. */
function firstUnused(taken: string[], stem: string, separator: string): string {
  let candidate = stem;
  for (let count = 2; taken.includes(candidate); count++) candidate = stem + separator + count;
  return candidate;
}

function unusedId({ machines, steps }: Chain, stem: string): string {
  return firstUnused(
    [...machines, ...steps].map(({ id }) => id),
    stem,
    "-",
  );
}

/**
 * Returns the operands to propose for a new step. One of them is the shown machine. If the
 * operation needs a topology (the T of T ∘ L) as its second operand, the other is a CTC vocabulary
 * where there is one. Otherwise it comes from the next model in the list, or else the previous one,
 * and is preferably a machine or step that no step uses yet. The operands keep their models' order,
 * unless the second must be the topology.
 */
export function suggestOperands(chain: Chain, operation: OperationName): string[] {
  const { machines, steps, shown } = chain;
  const roles = operationOf(operation).operands;
  if (roles.length === 1) return [shown];
  const ctcVocabulary = machines.find(({ kind }) => kind === "alphabet");
  const needsTopology = roles[1] === "topology";
  if (needsTopology && ctcVocabulary) return [shown, ctcVocabulary.id];

  const modelIndexOf = (id: string) => machines.indexOf(modelOf({ ...chain, shown: id }));
  const isUnused = (id: string) => steps.every(({ operands }) => !operands.includes(id));
  const others = [...machines, ...steps]
    .map(({ id }) => id)
    .filter((id) => modelIndexOf(id) !== modelIndexOf(shown));
  const candidates = others.some(isUnused) ? others.filter(isUnused) : others;
  candidates.sort((a, b) => modelIndexOf(a) - modelIndexOf(b));
  const next = candidates.find((id) => modelIndexOf(id) > modelIndexOf(shown));
  if (next !== undefined) return [shown, next];
  const previous = candidates.at(-1) ?? shown;
  return needsTopology ? [shown, previous] : [previous, shown];
}

/** Returns an enabled step with default settings and an id that the chain does not use. */
export function newStep(chain: Chain, operation: OperationName, operands: string[]): Step {
  return {
    id: unusedId(chain, operation),
    name: "",
    operation,
    operands,
    settings: {},
    enabled: true,
  };
}

/** Returns the step with the operand `oldId` replaced by `newId`. */
function replaceOperand(step: Step, oldId: string, newId: string): Step {
  return { ...step, operands: step.operands.map((id) => (id === oldId ? newId : id)) };
}

// The functions that change a chain do not modify it. They return a patch for the workspace.

export function changeMachine(
  chain: Chain,
  id: string,
  patch: Partial<Machine>,
): Pick<Chain, "machines"> {
  return {
    machines: chain.machines.map((item) => (item.id === id ? { ...item, ...patch } : item)),
  };
}

export function changeModel(chain: Chain, patch: Partial<Machine>): Pick<Chain, "machines"> {
  return changeMachine(chain, modelOf(chain).id, patch);
}

export function changeStep(chain: Chain, id: string, patch: Partial<Step>): Pick<Chain, "steps"> {
  return { steps: chain.steps.map((item) => (item.id === id ? { ...item, ...patch } : item)) };
}

/** Adds a machine with a unique id and name, and shows it. */
export function addMachine(
  chain: Chain,
  machine: Partial<Machine>,
): Pick<Chain, "machines" | "shown"> {
  const id = unusedId(chain, DEFAULT_MACHINE.id);
  const name = firstUnused(
    chain.machines.map(({ name }) => name),
    machine.name ?? DEFAULT_MACHINE.name,
    " ",
  );
  return { machines: [...chain.machines, { ...DEFAULT_MACHINE, ...machine, id, name }], shown: id };
}

/** Adds the step at the end of the chain, and shows it. */
export function appendStep(chain: Chain, step: Step): Pick<Chain, "steps" | "shown"> {
  return { steps: [...chain.steps, step], shown: step.id };
}

/**
 * Inserts the step straight after its first operand, and shows it. Later steps that used that
 * operand use the new step instead.
 */
export function insertStep({ steps }: Chain, step: Step): Pick<Chain, "steps" | "shown"> {
  const [operand = ""] = step.operands;
  const index = steps.findIndex(({ id }) => id === operand) + 1;
  const later = steps.slice(index).map((other) => replaceOperand(other, operand, step.id));
  return { steps: [...steps.slice(0, index), step, ...later], shown: step.id };
}

/** Removes a step. Later steps that used it use its first operand instead. */
export function removeStep({ steps, shown }: Chain, id: string): Pick<Chain, "steps" | "shown"> {
  const operand = steps.find((step) => step.id === id)?.operands[0] ?? id;
  const others = steps.filter((step) => step.id !== id);
  return {
    steps: others.map((step) => replaceOperand(step, id, operand)),
    shown: shown === id ? operand : shown,
  };
}

/** Removes a machine, and every step that depends on it. */
export function removeMachine(chain: Chain, id: string): Chain {
  const removedIds = new Set([id]);
  for (const step of chain.steps)
    if (step.operands.some((operand) => removedIds.has(operand))) removedIds.add(step.id);
  const machines = chain.machines.filter((machine) => !removedIds.has(machine.id));
  const steps = chain.steps.filter((step) => !removedIds.has(step.id));
  return {
    machines,
    steps,
    shown: removedIds.has(chain.shown) ? lastId({ machines, steps }) : chain.shown,
  };
}

/** Returns the id of the last step, or of the last machine if there are no steps. */
export function lastId({ machines, steps }: Pick<Chain, "machines" | "steps">): string {
  return (steps.at(-1) ?? machines.at(-1))?.id ?? "";
}
