// The Geometry topic "Polytrope". A point of the plane is a choice of potentials for a three-state
// machine. Dragging it reweights the machine, and no arc is negative while it is in the polytrope.

import { useMemo } from "preact/hooks";
import type { GraphView } from "../../../../js/wasm/tropiscope.js";
import type { Workspace } from "../../../messages/workspace";
import { formatShort } from "../../../wasm/tropiscope.js";
import { describePolytrope } from "../../../wasm-geometry/tropiscope.js";
import { isMachineBehind, isStale, results } from "../../engine/results";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import type { PlotPoint } from "../../panels/Plot";
import { DataTable } from "../../widgets/DataTable";
import { keepFormulasWhole } from "../../widgets/format";
import { Legend } from "../../widgets/Legend";
import { NumberField } from "../../widgets/NumberField";
import { commit, edit, workspace } from "../../workspace/store";
import { keepArea, PlanePanel, snappedPoint, steppedPoint } from "./PlanePanel";

type Weights = Workspace["polytropeWeights"];

const INF = Number.POSITIVE_INFINITY;
const STATES = [0, 1, 2] as const;
/** Each pair of different states. Reweighting does not change a loop, so loops are left out. */
const ARCS = STATES.flatMap((from) =>
  STATES.filter((to) => to !== from).map((to) => [from, to] as const),
);
/** The greatest magnitude of a finite weight. A generator is a sum of two, and must be a valid point. */
const MAX_WEIGHT = 100_000;

const isValidWeight = (weight: number) => weight === INF || Math.abs(weight) <= MAX_WEIGHT;

function weightsFrom(weightOf: (from: 0 | 1 | 2, to: 0 | 1 | 2) => number): Weights {
  return STATES.map((from) => STATES.map((to) => weightOf(from, to))) as Weights;
}

/** Returns the least weight from each state to each other one, if the graph has three states. */
function weightsOf(graph: GraphView | undefined): Weights | undefined {
  if (graph?.numStates !== 3 || graph.arcs.length !== graph.numArcs) return undefined;
  const ids = graph.states.map(({ id }) => id);
  const weights = weightsFrom((from, to) => {
    const parallel = graph.arcs.filter(
      ({ source, target }) => source === ids[from] && target === ids[to],
    );
    return from === to ? 0 : Math.min(...parallel.map(({ weight }) => weight));
  });
  return weights.flat().every(isValidWeight) ? weights : undefined;
}

/** Shows a field for each arc's weight before reweighting. */
function WeightFields() {
  const weights = workspace.polytropeWeights;
  const machineWeights =
    isStale("graph") || isMachineBehind.value ? undefined : weightsOf(results.graph);
  return (
    <>
      <p class="hint">
        An arc from p to q is reweighted from w to w + v(q) − v(p). Each w is below, with ∞ for no
        arc.
      </p>
      <div class="arc-weights">
        {ARCS.map(([from, to]) => (
          <span key={`${from}${to}`} class="row">
            {from} → {to}
            <NumberField
              label={`Weight from ${from} to ${to}`}
              value={weights[from][to]}
              range="from −100,000 to 100,000, or ∞"
              accepts={isValidWeight}
              onChange={(weight) =>
                edit({
                  polytropeWeights: weightsFrom((p, q) =>
                    p === from && q === to ? weight : weights[p][q],
                  ),
                  planeArea: null,
                })
              }
            />
          </span>
        ))}
      </div>
      {machineWeights && (
        <button
          type="button"
          onClick={() => commit({ polytropeWeights: machineWeights, planeArea: null })}
        >
          Use the weights of the machine in Decode
        </button>
      )}
    </>
  );
}

export function PolytropeTopic() {
  const { polytropeWeights: weights, potentials: point } = workspace;
  const data = useMemo(() => ({ weights, point, area: undefined }), [weights, point]);
  const { pushes, reweighted, summary } = describePolytrope({ weights, point });
  /** Moves the point to the pointer, or to a generator that is within a few pixels of it. */
  const moveTo = (pointer: PlotPoint) => {
    const { x = 0, y = 0, pixel = 0 } = pointer;
    const corner = pushes.find(([, at]) => Math.hypot(at[0] - x, at[1] - y) < 8 * pixel);
    keepArea();
    edit({ potentials: corner?.[1] ?? snappedPoint(pointer) });
  };
  return (
    <div class="geometry-view">
      <PlanePanel
        id="polytrope"
        title="Polytrope"
        label="The polytrope of the machine; drag the point v or use the arrow keys"
        legend={
          <span class="button-row">
            {pushes.map(([state, potentials]) => (
              <button key={state} type="button" onClick={() => commit({ potentials })}>
                Push to {state}
              </button>
            ))}
          </span>
        }
        figure={useMemo(() => ({ polytrope: data }), [data])}
        onPick={moveTo}
        onDrag={moveTo}
        onArrow={(right, up) => edit({ potentials: steppedPoint(point, right, up) })}
      >
        <b>{keepFormulasWhole(summary)}</b>{" "}
        <span class="hint">Drag v. On each dashed line, one arc weighs 0.</span>
      </PlanePanel>
      <Panel
        id="reweighted"
        title="The machine, reweighted by v"
        class="column-panel side-figure tall"
        aside={<Legend items={{ zero: "weighs 0", negative: "negative" }} />}
      >
        <GeometryPlot
          label="The reweighted machine"
          figure={useMemo(() => ({ machine: data }), [data])}
        >
          <DataTable
            caption="The reweighted arcs"
            columns={["Arc", "Weight"]}
            rows={ARCS.map(([from, to]) => [`${from} → ${to}`, formatShort(reweighted[from][to])])}
          />
        </GeometryPlot>
        <WeightFields />
      </Panel>
    </div>
  );
}
