import type { ComponentChildren } from "preact";
import type { ClosureView, SceneView } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Graph, type Lights } from "../../graph/Graph";
import { positionsOnShow } from "../../graph/labels";
import { useLayout } from "../../graph/layout";
import { useCamera } from "../../graph/PanZoom";
import { Panel } from "../../panels/Panel";
import type { Editable } from "../../panels/weight-edits";
import { workspace } from "../../workspace/store";

function lightsOf({ litStates, litArcs, onStates, flows }: SceneView): Lights {
  return {
    states: new Map(
      litStates.map(([state, fate]) => [state, fate === "survives" ? "live" : "cut"]),
    ),
    arcs: new Map(litArcs.map((arc) => [arc, "leader"])),
    notes: new Map(
      onStates?.[1].map(([state, value]) => [state, `${onStates[0]}=${short(value)}`]),
    ),
    flows,
  };
}

function closureLights({ members, arcs }: ClosureView): Lights {
  return {
    states: new Map(members.map(([state]) => [state, "live"])),
    arcs: new Map(arcs.map((arc) => [arc, "leader"])),
    notes: new Map(members.map(([state, , cost]) => [state, `+${short(cost)}`])),
  };
}

interface Props {
  editable?: Editable;
  /** Takes the place of the scene's own picture. */
  closure?: ClosureView | null;
  aside?: ComponentChildren;
  onPickState?(id: number): void;
}

export function SceneGraph({ editable, closure, aside, onPickState }: Props) {
  const { scene, sceneGraphs = [] } = results;
  const index = scene && !closure ? Math.min(scene.machine, sceneGraphs.length - 1) : 0;
  const isTyped = workspace.view === "algebra" && workspace.useMatrix;
  const positions = isTyped ? undefined : positionsOnShow.value;
  const laidOut = useLayout(sceneGraphs, { index, hasNotes: true, positions });
  const isCurrent = scene && laidOut?.graph === sceneGraphs[index];
  return (
    <Panel id="graph" title="Graph" class="graph-panel after" shows="scene" aside={aside}>
      <Graph
        label="The machine at this step"
        laidOut={laidOut}
        camera={useCamera()}
        lights={isCurrent ? (closure ? closureLights(closure) : lightsOf(scene)) : undefined}
        editable={index === 0 ? editable : undefined}
        onPickState={onPickState}
      />
    </Panel>
  );
}
