// The graph panel of the Decode view. It draws the machine and highlights the current frame with
// three CSS classes: `live` for the survivors, `cut` for the states just pruned, and `leader` for
// the arcs that the path to the frame's best state takes in this frame.
import type { FrameView } from "../../../../js/wasm/tropiscope.js";
import { isStale, results } from "../../engine/results.js";
import { Graph, type Highlights } from "../../graph/Graph.js";
import { displayedPositions, isDrawingHmm } from "../../graph/labels.js";
import { useLayout } from "../../graph/layout.js";
import { useCamera } from "../../graph/PanZoom.js";
import { Panel } from "../../panels/Panel.js";
import { WeightUnits } from "../../panels/WeightUnits.js";
import { editTargetIfUntransformed } from "../../panels/weight-edits.js";
import { showsProbabilities } from "../../panels/weight-units.js";
import { Legend } from "../../widgets/Legend.js";
import { Term } from "../../widgets/Term.js";
import { embeddedPanels } from "../../workspace/panel-ids.js";
import { navigate, workspace } from "../../workspace/store.js";

/**
 * Returns the CSS classes for the states that the frame reached and for their back-pointers.
 * `states` holds the cheapest of those states, and `otherDrawnStates` any others in the drawn
 * graph.
 */
function frameHighlights({ bestArcs, ...view }: FrameView): Highlights {
  const reachedStates = [...view.states, ...view.otherDrawnStates];
  const classOf = (fate: string) => (fate === "survives" ? "live" : "cut");
  const backPointers = reachedStates.flatMap(({ arc, fate }): [number, string][] =>
    arc === undefined ? [] : [[arc, classOf(fate)]],
  );
  return {
    symbol: view.symbol,
    states: new Map(reachedStates.map(({ state, fate }) => [state, classOf(fate)])),
    arcs: new Map([...backPointers, ...bestArcs.map((arc): [number, string] => [arc, "leader"])]),
  };
}

/** Explains how to read the graph's labels. */
function LabelKey() {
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

/**
 * Shows the controls beside the title: the choice of weight units, and the Draw button. There is no
 * such button if the machine is too large to draw whole, or if the page is embedded in another.
 */
function GraphTools() {
  const { modelGraph } = results;
  const hasAllStates = modelGraph?.states.length === modelGraph?.numStates;
  return (
    <>
      <span class="hint">
        <Term name="cost">cost = −log probability</Term>
      </span>
      <span class="row">
        <WeightUnits />
        {hasAllStates && !embeddedPanels && (
          <button type="button" onClick={() => navigate({ drawing: true })}>
            Draw
          </button>
        )}
      </span>
    </>
  );
}

/**
 * Shows the graph itself. It is a separate component so that a new frame does not render the whole
 * panel again.
 */
function FrameGraph({ hidesHighlights }: { hidesHighlights?: boolean }) {
  const { graph, frame, emissions } = results;
  const laidOut = useLayout(graph ? [graph] : [], {
    emissions,
    positions: displayedPositions.value,
  });
  // The highlights fit only if both the frame and the laid-out graph are up to date.
  const showsHighlights =
    !hidesHighlights && frame && !isStale("frame") && laidOut?.graphs[0] === graph;
  return (
    <Graph
      label="The machine, with the live states lit"
      laidOut={laidOut}
      camera={useCamera()}
      defaultPartName="the best path"
      editTarget={editTargetIfUntransformed()}
      highlights={showsHighlights ? frameHighlights(frame) : undefined}
    />
  );
}

interface Props {
  /** Whether to leave out the current frame's highlights and their legend. */
  hidesHighlights?: boolean;
}

/**
 * Shows the panel: the graph, with a key to its labels and colours. The CSS class `keyed` puts the
 * key under the graph.
 */
export function DecodeGraphPanel(props: Props) {
  return (
    <Panel
      id="graph"
      title="Graph"
      class="graph-panel keyed live-graph"
      resultName="graph"
      aside={workspace.view === "decode" && <GraphTools />}
    >
      <FrameGraph hidesHighlights={props.hidesHighlights} />
      <div class="row spread key">
        <LabelKey />
        {!props.hidesHighlights && (
          <Legend items={{ survivor: "live", removed: "just pruned", leader: "way to the best" }} />
        )}
      </div>
    </Panel>
  );
}
