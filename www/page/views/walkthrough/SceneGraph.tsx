// The graph that accompanies a scene, which is one moment of a matrix algorithm as the engine
// recorded it. Highlights are the decoder's CSS classes: "live" (a survivor), "cut" (a pruned
// state) and "leader" (an arc of the best path). Algorithms that prune nothing use "live" and
// "leader" simply to mark the states and arcs that the scene is about.

import type { ComponentChildren } from "preact";
import type { ClosureView, SceneView } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Graph, type Highlights } from "../../graph/Graph";
import { displayedPositions } from "../../graph/labels";
import { useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import type { EditTarget } from "../../panels/weight-edits";
import { isShowingUserMatrix } from "../../workspace/store";

/**
 * Returns the scene's highlights, and an annotation such as "v=3" for each state with a value.
 * `flows` are the amounts of weight that pushing moves along arcs, which the graph animates.
 */
function sceneHighlights({
  highlightedStates,
  highlightedArcs,
  stateValues,
  flows,
}: SceneView): Highlights {
  const [letter, values] = stateValues ?? [];
  return {
    states: new Map(
      highlightedStates.map(([state, fate]) => [state, fate === "survives" ? "live" : "cut"]),
    ),
    arcs: new Map(highlightedArcs.map((arc) => [arc, "leader"])),
    notes: new Map(values?.map(([state, value]) => [state, `${letter}=${formatShort(value)}`])),
    flows,
  };
}

/** Returns highlights for an ε-closure, with each member annotated with the cost of reaching it. */
function closureHighlights({ members, arcs }: ClosureView): Highlights {
  return {
    states: new Map(members.map(([state]) => [state, "live"])),
    arcs: new Map(arcs.map((arc) => [arc, "leader"])),
    notes: new Map(members.map(([state, , cost]) => [state, `+${formatShort(cost)}`])),
  };
}

interface Props {
  /** Which of the user's texts an edited weight is written to. Without it, none can be edited. */
  editTarget?: EditTarget;
  /** An ε-closure to highlight on the original machine, in place of the scene's highlights. */
  closure?: ClosureView | null;
  /** A legend or controls to place beside the panel's title. */
  aside?: ComponentChildren;
  onPickState?(id: number): void;
}

/** Shows the machine that the current scene is about, with the scene's highlights. */
export function SceneGraph({ editTarget, closure, aside, onPickState }: Props) {
  const { scene, sceneGraphs = [] } = results;
  // Graph 0 is the algorithm's input, and any later graph is a result, which cannot be edited.
  const index = scene && !closure ? Math.min(scene.machine, sceneGraphs.length - 1) : 0;
  // The positions that the user gave to the machine's states do not apply to a typed matrix.
  const positions = isShowingUserMatrix.value ? undefined : displayedPositions.value;
  const laidOut = useLayout(sceneGraphs, { index, hasNotes: true, positions });
  // Layout is asynchronous, so the graph on screen may still be an earlier one.
  const isLayoutCurrent = scene && laidOut?.graph === sceneGraphs[index];
  let highlights: Highlights | undefined;
  if (isLayoutCurrent) highlights = closure ? closureHighlights(closure) : sceneHighlights(scene);
  return (
    <Panel id="graph" title="Graph" class="graph-panel after" resultName="scene" aside={aside}>
      <Graph
        label="The machine at this step"
        laidOut={laidOut}
        camera={useCamera()}
        highlights={highlights}
        editTarget={index === 0 ? editTarget : undefined}
        onPickState={onPickState}
      />
    </Panel>
  );
}
