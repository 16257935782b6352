// Each step's size, safe θ and survivors. Large machines are measured one to a slice.
import { borrowing } from "../../js/handle.js";
import type { WasmInput, WasmModel } from "../../js/wasm/tropiscope.js";
import type { TableRow } from "../messages/engine";
import type { Measure, StepRow } from "../messages/results";
import { inputFor } from "./decoding";
import { inputs } from "./inputs";
import { machineOf, wordPenalty } from "./machines";
import { scores } from "./scores";
import { cached, doing, isRefusal } from "./stage";

/** In arcs times frames. */
const WORK_AT_ONCE = 2e6;
const WORK_UNASKED = 3e8;
/** About how many arcs a topology makes of each. */
const GROWTH_IN_COMPOSING = 4;

const measured = new Map<string, { from: unknown[]; measure: Measure }>();
let slicesSeen: number | undefined;

function attempt<T>(work: () => T): T | { failure: string } {
  try {
    return work();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { failure: error.message };
  }
}

/** All that a measure depends on, but for the machines. */
function inputSources(): unknown[] {
  if (inputs.inputMode === "scores") return [scores.value, wordPenalty.value];
  if (inputs.inputMode === "symbols") return [inputs.symbols, inputs.countsFromOne];
  return [inputs.sampling, machineOf(inputs.endReaderId)];
}

function measure(machine: WasmModel, front: WasmModel | undefined, input: WasmInput): Measure {
  const progress = doing("Measuring the steps");
  return borrowing(front?.apply("compose", [machine.share()], {}) ?? machine.share(), (graph) =>
    borrowing(graph.apply("penalize", [], { cost: wordPenalty.value }), (decoded) => ({
      ...decoded.safeBeam(input, progress),
      numStates: decoded.numStates,
    })),
  );
}

/** `takeTurn` says whether there is time for a long measure now. */
function measureOf(row: TableRow, machine: WasmModel, takeTurn: () => boolean): Measure {
  const front = row.readsInput || row.frontId === null ? undefined : machineOf(row.frontId);
  const [reader, end] = [front ?? machine, machineOf(inputs.endReaderId)];
  if (!(row.readsInput || front) || !reader.sharesInputsWith(end)) return "other input";
  const from = [machine, front, ...inputSources()];
  const known = measured.get(row.id);
  if (known?.from.length === from.length && known.from.every((one, at) => one === from[at]))
    return known.measure;
  // All rows get the same sample.
  return borrowing(inputFor(inputs.inputMode === "sampled" ? end : reader), (input) => {
    const work = machine.numArcs * (front ? GROWTH_IN_COMPOSING : 1) * input.numFrames;
    if (work > WORK_UNASKED && !inputs.measuresLarge) return "large";
    if (work > WORK_AT_ONCE && !takeTurn()) return "waiting";
    const made = attempt(() => measure(machine, front, input));
    measured.set(row.id, { from, measure: made });
    return made;
  });
}

export const stepTable = cached("view", () => {
  let hasTurn = slicesSeen !== undefined && slicesSeen !== inputs.slicesAsked;
  slicesSeen = inputs.slicesAsked;
  const takeTurn = () => {
    const had = hasTurn;
    hasTurn = false;
    return had;
  };
  const planned = inputs.tableRows.length > 1 ? inputs.tableRows : [];
  const rows = planned.map((row): StepRow => {
    const machine = attempt(() => machineOf(row.id));
    if ("failure" in machine) return { id: row.id, size: null, measure: machine };
    const size = { numStates: machine.numStates, numArcs: machine.numArcs };
    return { id: row.id, size, measure: attempt(() => measureOf(row, machine, takeTurn)) };
  });
  return { rows, isAtRest: rows.every(({ measure }) => measure !== "waiting") };
});
