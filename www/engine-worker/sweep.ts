// One worker's part in a sweep of the beam θ, max-active κ or the acoustic scale over the test set.
// The page starts up to one worker for each processor core, and asks each to measure one utterance
// at a time. A curve is a machine, perhaps pushed or with a controller that adapts θ, that is
// decoded at every value of the sweep. A stage is a cached signal whose errors carry a label such
// as "tune" (see stage.ts).
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import type { TestSetCurve } from "../messages/workspace";
import { beamSettingsOf } from "./decoding";
import { inputs } from "./inputs";
import { machineOf, machineToDecode, shownMachine, wordPenalty } from "./machines";
import { scoreSettings } from "./readers";
import { scoreSet, transcripts } from "./scores";
import { startActivity, wasmStage } from "./stage";

/** The fields of a curve that determine its decoding graph. */
type GraphChoice = Omit<TestSetCurve, "controller">;

/**
 * Returns a cache that builds each curve's decoding graph once. Curves that share a graph also
 * share its reference decode, the unpruned or very wide one that search errors are counted against.
 * `free` releases every machine that the cache has built.
 */
function createGraphCache() {
  const ownedMachines: WasmModel[] = [];
  const graphs = new Map<string, WasmModel>();
  const freeLater = (machine: WasmModel) => {
    ownedMachines.push(machine);
    return machine;
  };
  const buildGraph = ({ machine, push }: GraphChoice) => {
    // `tableRows` lists the machines and steps that a curve may name. With any other id, or null,
    // the curve uses the machine that the page shows.
    const row = inputs.tableRows.find(({ id }) => id === machine);
    let graph = row ? machineOf(row.id) : shownMachine.value;
    // An inner step, such as L ∘ G, cannot read the scores until the topology is composed with it.
    if (row?.leftOperandId && !row.readsInput)
      graph = freeLater(machineOf(row.leftOperandId).apply("compose", [graph.share()], {}));
    if (push) graph = freeLater(graph.apply("push", [], {}));
    return freeLater(graph.withWordPenalty(wordPenalty.value));
  };
  const graphOf = ({ machine, push }: GraphChoice) => {
    const key = JSON.stringify([machine, push]);
    const graph = graphs.get(key) ?? buildGraph({ machine, push });
    graphs.set(key, graph);
    return graph;
  };
  const free = () => {
    for (const machine of ownedMachines) machine.free();
  };
  return { graphOf, free };
}

/** The test set with its curves. The first curve is the machine that the page shows. */
const sweep = wasmStage("tune", () => {
  const { graphOf, free } = createGraphCache();
  try {
    const firstGraph = graphOf({ machine: null, push: false });
    const newSweep = scoreSet.value.sweep(firstGraph, scoreSettings(inputs), transcripts.value);
    for (const curve of inputs.curves)
      newSweep.addCurve(graphOf(curve), curve.controller ?? undefined);
    return newSweep;
  } finally {
    // The sweep keeps its own references to the graphs.
    free();
  }
});

/** Returns what the sweep has to do: its values, its fixed settings and its size. */
export const planSweep: Tasks["planSweep"] = () =>
  sweep.value.plan({
    parameter: inputs.varied,
    values: inputs.triedValues[inputs.varied],
    theta: inputs.theta ?? undefined,
    kappa: inputs.kappa ?? undefined,
    scale: inputs.scale,
    reference: inputs.reference ?? undefined,
    ...inputs.scoring,
  });

/** Decodes one utterance, given by its index in the set, for every curve at every value. */
export const measureUtterance: Tasks["measureUtterance"] = ({ plan, utteranceIndex }) =>
  sweep.value.measure(plan, utteranceIndex);

export const mapTestSet: Tasks["mapTestSet"] = () => {
  const [set, machine, words] = [scoreSet.value, shownMachine.value, transcripts.value];
  const progress = startActivity("Decoding into lattices");
  return set.weightMap(machine, scoreSettings(inputs), words, inputs.scoring, progress);
};

export const explainTestSet: Tasks["explainTestSet"] = () => {
  const [set, machine, words] = [scoreSet.value, machineToDecode.value, transcripts.value];
  // A schedule of θ belongs to one utterance, so it does not apply to the set.
  const { theta, kappa, controller, scoring } = inputs;
  const beam = beamSettingsOf({ theta, kappa, controller, schedule: [] });
  const progress = startActivity("Explaining the errors");
  return set.errorCauses(machine, scoreSettings(inputs), words, scoring, beam, progress);
};
