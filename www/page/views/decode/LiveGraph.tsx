import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { Graph, type Lights } from "../../graph/Graph";
import { isDrawingHmm, positionsOnShow } from "../../graph/labels";
import { useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import { WeightUnits } from "../../panels/WeightUnits";
import { editableIfUntransformed } from "../../panels/weight-edits";
import { showsProbabilities } from "../../panels/weight-units";
import { Legend } from "../../widgets/Legend";
import { Term } from "../../widgets/Term";
import { embedded } from "../../workspace/panel-ids";
import { navigate, workspace } from "../../workspace/store";

function lightsOf({ bestArcs, ...view }: FrameView): Lights {
  const sides = [...view.sides, ...view.alsoDrawn];
  const light = (fate: string) => (fate === "survives" ? "live" : "cut");
  const pointers = sides.flatMap(({ arc, fate }): [number, string][] =>
    arc === undefined ? [] : [[arc, light(fate)]],
  );
  return {
    symbol: view.symbol,
    states: new Map(sides.map(({ state, fate }) => [state, light(fate)])),
    arcs: new Map([...pointers, ...bestArcs.map((arc): [number, string] => [arc, "leader"])]),
  };
}

/** How to read the labels. */
function Key() {
  const weight = showsProbabilities.value ? "probability" : "cost";
  return (
    <span class="hint">
      {isDrawingHmm.value ? (
        <>
          {weight} of each move, and of each <Term name="hmm">emission</Term>
        </>
      ) : (
        <>
          <Term name="transducer">reads:writes</Term>/{weight}, ε is nothing
        </>
      )}
    </span>
  );
}

function Tools() {
  const { original } = results;
  const isWhole = original?.states.length === original?.numStates;
  return (
    <>
      <span class="hint">
        <Term name="cost">cost = −log probability</Term>
      </span>
      <span class="row">
        <WeightUnits />
        {isWhole && !embedded && (
          <button type="button" onClick={() => navigate({ drawing: true })}>
            Draw
          </button>
        )}
      </span>
    </>
  );
}

function LitGraph({ isPlain }: { isPlain?: boolean }) {
  const { graph, frame, emissions } = results;
  const laidOut = useLayout(graph ? [graph] : [], { emissions, positions: positionsOnShow.value });
  const isCurrent = !isPlain && frame && !isStale("frame") && laidOut?.graphs[0] === graph;
  return (
    <Graph
      label="The machine, with the live states lit"
      laidOut={laidOut}
      camera={useCamera()}
      home="the best path"
      editable={editableIfUntransformed()}
      lights={isCurrent ? lightsOf(frame) : undefined}
    />
  );
}

/** `isPlain` leaves out the frame's lights. */
export function LiveGraph({ isPlain }: { isPlain?: boolean }) {
  return (
    <Panel
      id="graph"
      title="Graph"
      class="graph-panel keyed live-graph"
      shows="graph"
      aside={workspace.view === "decode" && <Tools />}
    >
      <LitGraph isPlain={isPlain} />
      <div class="row spread key">
        <Key />
        {!isPlain && (
          <Legend items={{ survivor: "live", removed: "just pruned", leader: "way to the best" }} />
        )}
      </div>
    </Panel>
  );
}
