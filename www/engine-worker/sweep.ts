// A worker's share of a sweep over the test set. The page starts one for each core.
import type { WasmModel } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import type { SetCurve } from "../messages/workspace";
import { inputs } from "./inputs";
import { machineOf, shown, wordPenalty } from "./machines";
import { scoreSettings } from "./readers";
import { scoreSet, transcripts } from "./scores";
import { owning } from "./stage";

/** Curves on one machine share it, and so their reference. */
function graphMaker() {
  const made: WasmModel[] = [];
  const graphs = new Map<string, WasmModel>();
  const kept = (machine: WasmModel) => {
    made.push(machine);
    return machine;
  };
  const build = ({ machine, push }: Omit<SetCurve, "controller">) => {
    const row = inputs.tableRows.find(({ id }) => id === machine);
    let graph = row ? machineOf(row.id) : shown.value;
    if (row?.frontId && !row.readsInput)
      graph = kept(machineOf(row.frontId).apply("compose", [graph.share()], {}));
    if (push) graph = kept(graph.apply("push", [], {}));
    return kept(graph.apply("penalize", [], { cost: wordPenalty.value }));
  };
  const graphOf = ({ machine, push }: Omit<SetCurve, "controller">) => {
    const key = JSON.stringify([machine, push]);
    const graph = graphs.get(key) ?? build({ machine, push });
    graphs.set(key, graph);
    return graph;
  };
  return { graphOf, made };
}

const sweep = owning("tune", () => {
  const { graphOf, made } = graphMaker();
  try {
    const first = graphOf({ machine: null, push: false });
    const whole = scoreSet.value.sweep(first, scoreSettings(inputs), transcripts.value);
    for (const curve of inputs.curves)
      whole.addCurve(graphOf(curve), curve.controller ?? undefined);
    return whole;
  } finally {
    for (const machine of made) machine.free();
  }
});

export const planSweep: Tasks["planSweep"] = () => {
  const plan = sweep.value.plan({
    varied: inputs.varied,
    values: inputs.triedValues[inputs.varied],
    theta: inputs.theta ?? undefined,
    kappa: inputs.kappa ?? undefined,
    scale: inputs.scale,
    reference: inputs.reference ?? undefined,
  });
  return { plan, arcs: shown.value.numArcs * (1 + inputs.curves.length) };
};

export const measureUtterance: Tasks["measureUtterance"] = ({ plan, place }) =>
  sweep.value.measure(plan, place);
