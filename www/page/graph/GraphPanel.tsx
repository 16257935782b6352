import type { GraphView } from "../../../js/wasm/tropiscope.js";
import type { Results } from "../../messages/results";
import { Panel } from "../panels/Panel";
import { counted } from "../widgets/words";
import type { PanelId } from "../workspace/panel-ids";
import { Graph, type Lights } from "./Graph";
import { useLayout } from "./layout";
import { useCamera } from "./PanZoom";

export function Size({ graph }: { graph: GraphView | undefined }) {
  if (!graph) return null;
  return (
    <span class="hint">
      {counted(graph.numStates, "state")} · {counted(graph.numArcs, "arc")}
    </span>
  );
}

interface Props {
  id: PanelId;
  title: string;
  /** What it is in the view, whatever the machine is called. */
  label: string;
  shows: keyof Results;
  graph: GraphView | undefined;
  lights: Lights;
  /** Whether to leave room on each state for a note that comes later. */
  hasNotes?: boolean;
  hidesSize?: boolean;
  /** Whether the user may move about in it, if it is drawn in part. */
  canRoam?: boolean;
  onPoint?(state: number | undefined): void;
}

/** One of several machines side by side, whose states' numbers have nothing to do with each other. */
export function GraphPanel({
  graph,
  lights,
  hasNotes,
  hidesSize,
  canRoam,
  onPoint,
  ...panel
}: Props) {
  const laidOut = useLayout(graph ? [graph] : [], { hasNotes });
  return (
    <Panel {...panel} class="graph-panel" aside={!hidesSize && <Size graph={graph} />}>
      <Graph
        label={`${panel.label}: ${panel.title}`}
        laidOut={laidOut}
        camera={useCamera()}
        lights={laidOut?.graphs[0] === graph ? lights : undefined}
        isFixed={!canRoam}
        onPoint={onPoint ?? (() => {})}
      />
    </Panel>
  );
}
