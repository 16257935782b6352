import type { Problem } from "../../messages/engine";
import { short } from "../../wasm/tropiscope.js";
import { Panel } from "../panels/Panel";
import type { Editable } from "../panels/weight-edits";
import { Legend } from "../widgets/Legend";
import { Graph } from "./Graph";
import { useLayout } from "./layout";
import { useCamera } from "./PanZoom";

/** Takes the place of a view that a negative cycle makes meaningless. */
export function CyclePanel({
  problem: { cycle, message, graph },
  editable,
}: {
  problem: Problem;
  editable?: Editable;
}) {
  const laidOut = useLayout(graph ? [graph] : []);
  const camera = useCamera();
  if (!cycle) return null;
  const lit = (keys: number[]) => new Map(keys.map((key) => [key, "cycle"]));
  const turns = [1, 2, 3].map((count) => short(count * cycle.weight)).join(", ");
  return (
    <div class="cycle-view">
      <Panel
        id="graph"
        title="A negative cycle"
        class="graph-panel"
        shows="original"
        aside={<Legend items={{ cycle: `weighs ${short(cycle.weight)}` }} />}
      >
        <Graph
          label="The machine, with its negative cycle"
          laidOut={laidOut}
          camera={camera}
          editable={editable}
          lights={{ states: lit(cycle.states), arcs: lit(cycle.arcs) }}
        />
      </Panel>
      <p class="sentence panel">
        {message} Going round once, twice, three times adds {turns}, and so on without end. Raise
        its weights by {short(-cycle.weight)} in all, or remove one of its arcs.
      </p>
    </div>
  );
}
