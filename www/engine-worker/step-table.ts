// Computes the Transform view's step table. For each machine and step it gives the size, the safe
// beam (the θ from which pruning always keeps the best path), and the survivors per frame at that
// beam.
//
// Small machines are measured at once. Larger ones are measured one for each time slice that the
// page requests, so that the worker can answer other requests in between. A stage is a cached
// signal whose errors carry a label such as "view" (see stage.ts).
import { useAndFree } from "../../js/handle.js";
import type { WasmInput, WasmModel } from "../../js/wasm/tropiscope.js";
import type { StepTableEntry } from "../messages/engine";
import type { StepMeasurement, StepRow } from "../messages/results";
import { inputFor } from "./decoding";
import { inputs } from "./inputs";
import { machineOf, wordPenalty } from "./machines";
import { scores } from "./scores";
import { cachedStage, catchInputError, startActivity } from "./stage";

/** The most work, in arcs times frames, that is done without waiting for a time slice. */
const MAX_IMMEDIATE_WORK = 2e6;
/** The most work, in arcs times frames, that is done unless the user asks for more. */
const MAX_AUTOMATIC_WORK = 3e8;
/** About how many arcs each arc becomes when a machine is composed with a topology. */
const COMPOSITION_GROWTH = 4;

/** The last measurement of each row, by id, with the values that it was computed from. */
const cache = new Map<string, { dependencies: unknown[]; measurement: StepMeasurement }>();
/** The page's count of requested slices when the table was last computed. */
let lastSliceCount: number | undefined;

/** Returns the values, other than the measured machines, that a measurement depends on. */
function inputDependencies(): unknown[] {
  if (inputs.inputMode === "scores") return [scores.value, wordPenalty.value];
  if (inputs.inputMode === "symbols") return [inputs.symbols, inputs.countsFromOne];
  return [inputs.sampling, machineOf(inputs.endInputMachineId)];
}

/** Measures `leftOperand` ∘ `machine`, or `machine` alone, with the word penalty added. */
function measureMachine(
  machine: WasmModel,
  leftOperand: WasmModel | undefined,
  input: WasmInput,
): StepMeasurement {
  const progress = startActivity("Measuring the steps");
  const decodable = leftOperand?.apply("compose", [machine.share()], {}) ?? machine.share();
  return useAndFree(decodable, (graph) =>
    useAndFree(graph.apply("penalize", [], { cost: wordPenalty.value }), (penalized) => ({
      ...penalized.safeBeam(input, progress),
      numStates: penalized.numStates,
    })),
  );
}

/**
 * Returns the row's measurement, from the cache if possible, or the reason why it has none.
 * `claimSlice` returns whether a long measurement may run now.
 */
function measureRow(
  entry: StepTableEntry,
  machine: WasmModel,
  claimSlice: () => boolean,
): StepMeasurement {
  // A machine that does not read the input itself, such as L ∘ G, is measured after composing it
  // with its left operand, such as T.
  const leftOperand =
    entry.readsInput || entry.leftOperandId === null ? undefined : machineOf(entry.leftOperandId);
  const inputSide = leftOperand ?? machine;
  // This machine is equivalent to the result of the chain's last step, and defines the input.
  const chainEnd = machineOf(inputs.endInputMachineId);
  const isDecodable = entry.readsInput || leftOperand !== undefined;
  if (!isDecodable || !inputSide.sharesInputsWith(chainEnd)) return "other input";
  const dependencies = [machine, leftOperand, ...inputDependencies()];
  const previous = cache.get(entry.id);
  if (
    previous?.dependencies.length === dependencies.length &&
    previous.dependencies.every((value, i) => value === dependencies[i])
  )
    return previous.measurement;
  // A sampled input always comes from the chain's end, so that all rows decode the same one.
  return useAndFree(inputFor(inputs.inputMode === "sampled" ? chainEnd : inputSide), (input) => {
    const work = machine.numArcs * (leftOperand ? COMPOSITION_GROWTH : 1) * input.numFrames;
    if (work > MAX_AUTOMATIC_WORK && !inputs.measuresLargeMachines) return "large";
    if (work > MAX_IMMEDIATE_WORK && !claimSlice()) return "waiting";
    const measurement = catchInputError(() => measureMachine(machine, leftOperand, input));
    cache.set(entry.id, { dependencies, measurement });
    return measurement;
  });
}

export const stepTable = cachedStage("view", () => {
  // Each slice that the page requests allows one long measurement.
  let isSliceAvailable = lastSliceCount !== undefined && lastSliceCount !== inputs.slicesRequested;
  lastSliceCount = inputs.slicesRequested;
  const claimSlice = () => {
    const wasAvailable = isSliceAvailable;
    isSliceAvailable = false;
    return wasAvailable;
  };
  // A single machine has nothing to be compared with, so its table is empty.
  const entries = inputs.tableRows.length > 1 ? inputs.tableRows : [];
  const rows = entries.map((entry): StepRow => {
    const machine = catchInputError(() => machineOf(entry.id));
    if ("failure" in machine) return { id: entry.id, size: null, measurement: machine };
    const size = { numStates: machine.numStates, numArcs: machine.numArcs };
    return {
      id: entry.id,
      size,
      measurement: catchInputError(() => measureRow(entry, machine, claimSlice)),
    };
  });
  return { rows, isFinished: rows.every(({ measurement }) => measurement !== "waiting") };
});
