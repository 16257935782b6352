// The panel that replaces a view when the machine has a negative cycle. It draws the machine with
// the cycle highlighted, and says how to remove the problem.
import type { ComponentChildren } from "preact";
import type { GraphView } from "../../../js/wasm/tropiscope.js";
import type { Problem } from "../../messages/engine.js";
import { formatShort } from "../../wasm/tropiscope.js";
import { Panel } from "../panels/Panel.js";
import type { EditTarget } from "../panels/weight-edits.js";
import { Legend } from "../widgets/Legend.js";
import { Graph, type GraphProps } from "./Graph.js";
import { useLayout } from "./layout.js";
import { useCamera } from "./PanZoom.js";

interface ExplanationProps extends Omit<GraphProps, "laidOut" | "camera"> {
  title: string;
  graph: GraphView | undefined;
  legend: ComponentChildren;
  /** The explanation under the graph. */
  children: ComponentChildren;
}

/** Shows a machine with the cycles that caused an error, above an explanation. */
export function CycleExplanation({
  title,
  graph,
  legend,
  children,
  ...graphProps
}: ExplanationProps) {
  const laidOut = useLayout(graph ? [graph] : []);
  const camera = useCamera();
  return (
    <div class="cycle-view">
      <Panel id="graph" title={title} class="graph-panel" resultName="modelGraph" aside={legend}>
        <Graph {...graphProps} laidOut={laidOut} camera={camera} />
      </Panel>
      <p class="sentence panel">{children}</p>
    </div>
  );
}

interface Props {
  /** The engine's error, which carries the cycle. */
  problem: Problem;
  /** The text that a click on a weight edits, if the weights can be edited. */
  editTarget?: EditTarget;
}

/** Shows a cycle of negative weight, because of which the machine has no shortest distances. */
export function NegativeCyclePanel({ problem: { cycle, message, graph }, editTarget }: Props) {
  if (!cycle) return null;
  const highlight = (ids: number[]) => new Map(ids.map((id) => [id, "cycle"]));
  const totals = [1, 2, 3].map((count) => formatShort(count * cycle.weight)).join(", ");
  return (
    <CycleExplanation
      title="A negative cycle"
      graph={graph}
      legend={<Legend items={{ cycle: `weighs ${formatShort(cycle.weight)}` }} />}
      label="The machine, with its negative cycle"
      editTarget={editTarget}
      highlights={{ states: highlight(cycle.states), arcs: highlight(cycle.arcs) }}
    >
      {message} Going round once, twice, three times adds {totals}, and so on without end. Raise its
      weights by {formatShort(-cycle.weight)} in all, or remove one of its arcs.
    </CycleExplanation>
  );
}
