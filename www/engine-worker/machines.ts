// The workspace's machines and steps. Each is made when something needs it, and then kept.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { OPERATIONS } from "../../js/generated/catalogue.js";
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import type { Reading, Step } from "../messages/workspace";
import { byContent, inputs } from "./inputs";
import { readModel } from "./readers";
import { scoreColumns } from "./scores";
import { type Owner, owning, within, workOnMachine } from "./stage";

type Application = Pick<Step, "operation" | "operands" | "settings">;

interface Node {
  /** The machine as read, or the step's result even if the step is off. */
  made: Owner<WasmModel>;
  result: ReadonlySignal<WasmModel>;
}

const nodes = new Map<string, Node>();

export function readingOf(id: string): Reading {
  const machine = inputs.machines.find((machine) => machine.id === id);
  if (!machine) throw new Error(`There is no machine “${id}”.`);
  const { id: _id, name: _name, positions: _positions, ...reading } = machine;
  // An alphabet that was laid over scores follows them when they are edited.
  const follows =
    reading.columns !== null && [inputs.modelId, inputs.recogniser?.topologyId].includes(id);
  return follows ? { ...reading, columns: scoreColumns.value ?? reading.columns } : reading;
}

function apply({ operation, operands, settings }: Application): WasmModel {
  const [first, ...others] = operands.map(machineOf) as [WasmModel, ...WasmModel[]];
  const doing = OPERATIONS.find(({ name }) => name === operation)?.doing ?? "Working";
  const shares = others.map((other) => other.share());
  return workOnMachine(first, doing, (_, progress) =>
    first.apply(operation, shares, settings, progress),
  );
}

function newNode(id: string): Node {
  const step = () => inputs.steps.find((step) => step.id === id);
  // Names and positions are left out, so that changing them computes nothing.
  const definition = byContent((): Application | Reading => {
    const found = step();
    if (!found) return readingOf(id);
    return { operation: found.operation, operands: found.operands, settings: found.settings };
  });
  const made = owning("transform", () => {
    const { value } = definition;
    if ("operation" in value) return within("transform", () => apply(value), id);
    return readModel(value, id);
  });
  const result = computed(() => {
    const found = step();
    return found?.enabled === false ? machineOf(found.operands[0] ?? "") : made.value;
  });
  return { made, result };
}

function nodeOf(id: string): Node {
  const node = nodes.get(id) ?? newNode(id);
  nodes.set(id, node);
  return node;
}

export function machineOf(id: string): WasmModel {
  return nodeOf(id).result.value;
}

export function releaseRemovedMachines(): void {
  const present = new Set([...inputs.machines, ...inputs.steps].map(({ id }) => id));
  for (const [id, { made }] of nodes) if (!present.has(id)) made.release();
}

export const shown = computed(() => machineOf(inputs.shown));
export const model = computed(() => machineOf(inputs.modelId));
export const base = computed(() => machineOf(inputs.baseId));

/** Shares of the recogniser's topology and lexicon, which tell where each word begins. */
export function recogniserParts(): [WasmModel?, WasmModel?] {
  const { recogniser } = inputs;
  if (!recogniser) return [];
  const [topology, lexicon] = [machineOf(recogniser.topologyId), machineOf(recogniser.lexiconId)];
  return [topology.share(), lexicon.share()];
}

export const wordPenalty = computed(() => (inputs.inputMode === "scores" ? inputs.wordPenalty : 0));

/** The penalty comes after every step, so that a change of it builds nothing anew. */
function withPenalty(machine: () => WasmModel): ReadonlySignal<WasmModel> {
  const plain = computed(machine);
  const penalized = owning("transform", () =>
    plain.value.apply("penalize", [], { cost: wordPenalty.value }),
  );
  return computed(() => (wordPenalty.value === 0 ? plain : penalized).value);
}

export const decoded = withPenalty(() => shown.value);
export const unpushed = withPenalty(() => machineOf(inputs.unpushedId));

const pushedForComparison = owning("transform", () =>
  apply({ operation: "push", operands: [inputs.unpushedId], settings: {} }),
);

/** The lab compares with it even where the workspace does not push. */
export const pushed = withPenalty(
  () => (inputs.pushStepId === null ? pushedForComparison : nodeOf(inputs.pushStepId).made).value,
);
