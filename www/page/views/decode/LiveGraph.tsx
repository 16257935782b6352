import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { Graph, type Lights } from "../../graph/Graph";
import { useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import { editableIfUntransformed } from "../../panels/weight-edits";
import { Legend } from "../../widgets/Legend";

function lightsOf({ bestArcs, ...view }: FrameView): Lights {
  const sides = [...view.sides, ...view.alsoDrawn];
  const light = (fate: string) => (fate === "survives" ? "live" : "cut");
  const pointers = sides.flatMap(({ arc, fate }): [number, string][] =>
    arc === undefined ? [] : [[arc, light(fate)]],
  );
  return {
    states: new Map(sides.map(({ state, fate }) => [state, light(fate)])),
    arcs: new Map([...pointers, ...bestArcs.map((arc): [number, string] => [arc, "leader"])]),
  };
}

export function LiveGraph() {
  const { graph, frame } = results;
  const laidOut = useLayout(graph ? [graph] : []);
  const isCurrent = frame && !isStale("frame") && laidOut?.graphs[0] === graph;
  return (
    <Panel
      id="graph"
      title="Graph"
      class="graph-panel"
      shows="graph"
      aside={
        <Legend items={{ survivor: "live", removed: "just pruned", leader: "way to the best" }} />
      }
    >
      <Graph
        label="The machine, with the live states lit"
        laidOut={laidOut}
        camera={useCamera()}
        home="the best path"
        editable={editableIfUntransformed()}
        lights={isCurrent ? lightsOf(frame) : undefined}
      />
    </Panel>
  );
}
