// Builds the workspace's machines (FSTs read from sources) and steps (operations applied to them).
// Each is built when it is first needed, and is cached until its definition or one of its operands
// changes. A stage is a cached signal whose errors carry a label such as "transform" (see
// stage.ts).
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { OPERATIONS } from "../../js/generated/catalogue.js";
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import type { MachineSpec, Step } from "../messages/workspace";
import { computedByContent, inputs } from "./inputs";
import { readModel } from "./readers";
import { scoreColumns } from "./scores";
import { inStage, type WasmStage, wasmStage, workOnMachine } from "./stage";

/** The fields of a step that determine its result. */
type StepDefinition = Pick<Step, "operation" | "operands" | "settings">;

/** The cached computation of one machine or step. */
interface CacheEntry {
  /** The machine as it was read, or the operation's result even if the step is disabled. */
  built: WasmStage<WasmModel>;
  /** The machine that later steps use. For a disabled step, this is its first operand. */
  result: ReadonlySignal<WasmModel>;
}

const cache = new Map<string, CacheEntry>();

/** Arguments for `WasmModel.graph` that ask for no particular arcs or states to be drawn. */
export const NO_ARCS = new Uint32Array();
export const NO_STATES = new Float64Array();

/** Returns the source of the machine with this id, and the settings for reading it. */
export function machineSpecOf(id: string): MachineSpec {
  const machine = inputs.machines.find((machine) => machine.id === id);
  if (!machine) throw new Error(`There is no machine “${id}”.`);
  const { id: _id, name: _name, positions: _positions, ...spec } = machine;
  // A CTC vocabulary that was fitted to the scores' columns (`columns` is set) is fitted again when
  // the scores change, if it is the model or the recogniser's topology.
  const followsScores =
    spec.columns !== null && [inputs.modelId, inputs.recogniser?.topologyId].includes(id);
  return followsScores ? { ...spec, columns: scoreColumns.value ?? spec.columns } : spec;
}

/** Returns the result of a step's operation, and reports its progress to the page. */
function apply({ operation, operands, settings }: StepDefinition): WasmModel {
  const [first, ...others] = operands.map(machineOf) as [WasmModel, ...WasmModel[]];
  const activity = OPERATIONS.find(({ name }) => name === operation)?.doing ?? "Working";
  // The core frees the other operands, so it gets extra handles to them.
  const handles = others.map((other) => other.share());
  return workOnMachine(first, activity, (_, progress) =>
    first.apply(operation, handles, settings, progress),
  );
}

function newEntry(id: string): CacheEntry {
  const findStep = () => inputs.steps.find((step) => step.id === id);
  // Names and state positions are left out, so that changing them rebuilds nothing.
  const definition = computedByContent((): StepDefinition | MachineSpec => {
    const step = findStep();
    if (!step) return machineSpecOf(id);
    return { operation: step.operation, operands: step.operands, settings: step.settings };
  });
  const built = wasmStage("transform", () => {
    const { value } = definition;
    if ("operation" in value) return inStage("transform", () => apply(value), id);
    return readModel(value, id);
  });
  const result = computed(() => {
    const step = findStep();
    return step?.enabled === false ? machineOf(step.operands[0] ?? "") : built.value;
  });
  return { built, result };
}

function entryOf(id: string): CacheEntry {
  const entry = cache.get(id) ?? newEntry(id);
  cache.set(id, entry);
  return entry;
}

/** Returns the machine or the step's result with this id. The cache owns it, so do not free it. */
export function machineOf(id: string): WasmModel {
  return entryOf(id).result.value;
}

/** Frees the machines and steps that are no longer in the workspace. */
export function releaseRemovedMachines(): void {
  const currentIds = new Set([...inputs.machines, ...inputs.steps].map(({ id }) => id));
  for (const [id, { built }] of cache) if (!currentIds.has(id)) built.release();
}

/** The shown machine: the machine or step that the user has selected. */
export const shownMachine = computed(() => machineOf(inputs.shown));
/** The machine that the shown one is derived from, by way of first operands. */
export const model = computed(() => machineOf(inputs.modelId));
/**
 * The shown machine before the ε-removal and pushing that the page's two switches (tick boxes) add.
 */
export const machineBeforeSwitches = computed(() => machineOf(inputs.beforeSwitchesId));

/**
 * Returns new handles to the topology T and the lexicon L, which the core needs to find where each
 * word begins. Returns neither if the chain does not build a recogniser T ∘ L.
 */
export function recogniserParts(): [WasmModel?, WasmModel?] {
  const { recogniser } = inputs;
  if (!recogniser) return [];
  const topology = machineOf(recogniser.topologyId);
  const lexicon = machineOf(recogniser.lexiconId);
  return [topology.share(), lexicon.share()];
}

/** The cost that is added for each output symbol. It applies only when the input is scores. */
export const wordPenalty = computed(() => (inputs.inputMode === "scores" ? inputs.wordPenalty : 0));

/**
 * Returns a signal of the machine with the word penalty added. The penalty is applied after all
 * steps, so that changing it repeats none of them.
 */
function withPenalty(machine: () => WasmModel): ReadonlySignal<WasmModel> {
  const unpenalized = computed(machine);
  const penalized = wasmStage("transform", () =>
    unpenalized.value.withWordPenalty(wordPenalty.value),
  );
  return computed(() => (wordPenalty.value === 0 ? unpenalized : penalized).value);
}

/** The shown machine with the word penalty, which is what the decoder searches. */
export const machineToDecode = withPenalty(() => shownMachine.value);
/** The machine to decode, as it would be with the pushing switch off. */
export const unpushedMachine = withPenalty(() => machineOf(inputs.unpushedId));

/** The result of pushing with the default settings, for a chain that has no pushing step. */
const pushedForComparison = wasmStage("transform", () =>
  apply({ operation: "push", operands: [inputs.unpushedId], settings: {} }),
);

/**
 * The machine to decode, as it would be with the pushing switch on. The Tune view compares it with
 * the unpushed machine even if the workspace does not push. The switch's own step is used if there
 * is one, even if it is disabled.
 */
export const pushedMachine = withPenalty(() =>
  inputs.pushStepId === null ? pushedForComparison.value : entryOf(inputs.pushStepId).built.value,
);
