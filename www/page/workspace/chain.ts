// Reading and changing the machines and steps of a workspace.
import {
  OPERATIONS,
  type Operation,
  type OperationName,
  type Setting,
} from "../../../js/generated/catalogue.js";
import type { Machine, SettingValue, Source, Step, Workspace } from "../../messages/workspace";
import { BLANK_MACHINE } from "./blank";

export type Chain = Pick<Workspace, "machines" | "steps" | "shown">;

export function operationOf(name: OperationName): Operation {
  return OPERATIONS.find((operation) => operation.name === name) as Operation;
}

export function defaultOf({ form }: Setting): SettingValue {
  if (form.kind === "flag" || form.kind === "number") return form.default;
  return form.kind === "choice" ? (form.options[0]?.[0] ?? "") : [];
}

export function stepOf({ steps }: Pick<Chain, "steps">, id: string): Step | undefined {
  return steps.find((step) => step.id === id);
}

/** The ids of a machine or step, and of all that it is made from. */
export function feeding({ steps }: Pick<Chain, "steps">, id: string): Set<string> {
  const used = new Set([id]);
  for (const step of steps.toReversed())
    if (used.has(step.id)) for (const operand of step.operands) used.add(operand);
  return used;
}

/** The last step that is made from the machine on show, or else that machine. */
export function endOf(chain: Chain): string {
  return chain.steps.findLast(({ id }) => feeding(chain, id).has(chain.shown))?.id ?? chain.shown;
}

/** The steps that lead to the machine on show by way of their first operands, earliest first. */
export function lineage({ steps, shown }: Pick<Chain, "steps" | "shown">): Step[] {
  const step = steps.find(({ id }) => id === shown);
  return step ? [...lineage({ steps, shown: step.operands[0] ?? "" }), step] : [];
}

/** The machine at the head of the lineage: the one whose text is in the editor. */
export function modelOf(chain: Chain): Machine {
  const id = lineage(chain)[0]?.operands[0] ?? chain.shown;
  return chain.machines.find((machine) => machine.id === id) as Machine;
}

export function isTransformed(chain: Chain): boolean {
  return lineage(chain).some(({ enabled }) => enabled);
}

export function nameOf({ machines, steps }: Chain, id: string): string {
  const index = steps.findIndex((step) => step.id === id);
  const step = steps[index];
  if (step) return `${index + 1}. ${step.name || operationOf(step.operation).title}`;
  return machines.find((machine) => machine.id === id)?.name || "Unnamed";
}

export function sourcesIn({ machines, symbols, scores, transcripts, matrix }: Workspace): Source[] {
  const ofMachines = machines.flatMap((one) => [
    one.source,
    one.inputSymbols,
    one.outputSymbols,
    one.transitionModel,
    one.phones,
  ]);
  return [...ofMachines, symbols, scores, transcripts, matrix].filter((source) => source !== null);
}

function firstUnused(taken: string[], stem: string, gap: string): string {
  let candidate = stem;
  for (let count = 2; taken.includes(candidate); count++) candidate = stem + gap + count;
  return candidate;
}

function unusedId({ machines, steps }: Chain, stem: string): string {
  return firstUnused(
    [...machines, ...steps].map(({ id }) => id),
    stem,
    "-",
  );
}

/** The machine on show, and if two are taken, a neighbour that no step uses yet, in the list's order. */
export function likelyOperands(chain: Chain, operation: OperationName): string[] {
  const { machines, steps, shown } = chain;
  const roles = operationOf(operation).operands;
  if (roles.length === 1) return [shown];
  const alphabet = machines.find(({ kind }) => kind === "alphabet");
  if (roles[1] === "topology" && alphabet) return [shown, alphabet.id];

  const placeOf = (id: string) => machines.indexOf(modelOf({ ...chain, shown: id }));
  const isUnused = (id: string) => steps.every(({ operands }) => !operands.includes(id));
  const others = [...machines, ...steps]
    .map(({ id }) => id)
    .filter((id) => placeOf(id) !== placeOf(shown));
  const ranked = (others.some(isUnused) ? others.filter(isUnused) : others).sort(
    (a, b) => placeOf(a) - placeOf(b),
  );
  const next = ranked.find((id) => placeOf(id) > placeOf(shown));
  if (next !== undefined) return [shown, next];
  const previous = ranked.at(-1) ?? shown;
  return roles[1] === "topology" ? [shown, previous] : [previous, shown];
}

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

// Each function below gives the fields to change.

export function changeMachine(
  chain: Chain,
  id: string,
  patch: Partial<Machine>,
): Pick<Chain, "machines"> {
  return { machines: chain.machines.map((one) => (one.id === id ? { ...one, ...patch } : one)) };
}

export function changeModel(chain: Chain, patch: Partial<Machine>): Pick<Chain, "machines"> {
  return changeMachine(chain, modelOf(chain).id, patch);
}

export function changeStep(chain: Chain, id: string, patch: Partial<Step>): Pick<Chain, "steps"> {
  return { steps: chain.steps.map((one) => (one.id === id ? { ...one, ...patch } : one)) };
}

export function addMachine(
  chain: Chain,
  machine: Partial<Machine>,
): Pick<Chain, "machines" | "shown"> {
  const id = unusedId(chain, BLANK_MACHINE.id);
  const name = firstUnused(
    chain.machines.map(({ name }) => name),
    machine.name ?? BLANK_MACHINE.name,
    " ",
  );
  return { machines: [...chain.machines, { ...BLANK_MACHINE, ...machine, id, name }], shown: id };
}

export function appendStep(chain: Chain, step: Step): Pick<Chain, "steps" | "shown"> {
  return { steps: [...chain.steps, step], shown: step.id };
}

/** Puts the step straight after its operand, and what used that operand uses the step instead. */
export function insertStep({ steps }: Chain, step: Step): Pick<Chain, "steps" | "shown"> {
  const place = steps.findIndex(({ id }) => id === step.operands[0]) + 1;
  const redirect = (used: string) => (used === step.operands[0] ? step.id : used);
  const later = steps.slice(place).map((one) => ({ ...one, operands: one.operands.map(redirect) }));
  return { steps: [...steps.slice(0, place), step, ...later], shown: step.id };
}

/** What used the step uses its first operand instead. */
export function removeStep({ steps, shown }: Chain, id: string): Pick<Chain, "steps" | "shown"> {
  const operand = steps.find((step) => step.id === id)?.operands[0] ?? id;
  const redirect = (used: string) => (used === id ? operand : used);
  const others = steps.filter((step) => step.id !== id);
  return {
    steps: others.map((step) => ({ ...step, operands: step.operands.map(redirect) })),
    shown: redirect(shown),
  };
}

/** The steps that are made from it go too. */
export function removeMachine(chain: Chain, id: string): Chain {
  const gone = new Set([id]);
  for (const step of chain.steps)
    if (step.operands.some((used) => gone.has(used))) gone.add(step.id);
  const machines = chain.machines.filter((machine) => !gone.has(machine.id));
  const steps = chain.steps.filter((step) => !gone.has(step.id));
  return {
    machines,
    steps,
    shown: gone.has(chain.shown) ? lastId({ machines, steps }) : chain.shown,
  };
}

export function lastId({ machines, steps }: Pick<Chain, "machines" | "steps">): string {
  return (steps.at(-1) ?? machines.at(-1))?.id ?? "";
}
