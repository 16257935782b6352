import { useEffect } from "preact/hooks";
import type { Flow, GraphView } from "../../../js/wasm/tropiscope.js";
import { shownArcs } from "../panels/focus";
import type { Editable } from "../panels/WeightEditor";
import { counted } from "../widgets/words";
import type { LaidOut } from "./layout";
import { type Camera, PanZoom } from "./PanZoom";
import { expand, PartControls } from "./PartControls";
import { ArcShape, FlowToken, StateShape } from "./shapes";

/** Style classes by state id and by arc index, and what else a view adds to the machine. */
export interface Lights {
  states?: Map<number, string>;
  arcs?: Map<number, string>;
  /** Written on the states, in place of their potentials. */
  notes?: Map<number, string>;
  flows?: Flow[];
}

interface Props {
  label: string;
  laidOut: LaidOut | undefined;
  /** Which of the graphs that were laid out together. */
  index?: number;
  camera: Camera;
  lights?: Lights;
  /** The text that this graph's weights are written in, if they are. */
  editable?: Editable;
  /** What is drawn of a large machine until the user chooses. */
  home?: string;
  onPickState?(id: number): void;
}

function excuse({ numStates, numArcs }: GraphView): string {
  if (numStates === 0) return "The machine has no states.";
  return `With ${counted(numStates, "state")} and ${counted(numArcs, "arc")}, the graph could not be laid out.`;
}

export function Graph({
  label,
  laidOut,
  index = 0,
  camera,
  lights,
  editable,
  home = "the start",
  onPickState,
}: Props) {
  useEffect(() => {
    shownArcs.value = laidOut?.graphs.flatMap((graph) => graph.arcs) ?? [];
  }, [laidOut?.graphs[0]]);
  const graph = laidOut?.graphs[index];
  if (!graph) return <p class="empty">Laying out the graph…</p>;
  const { layout } = laidOut;
  if (!layout || graph.states.length === 0) return <p class="empty">{excuse(graph)}</p>;
  const curveOf = (slot?: number) => layout.curves[`a${slot}`];
  const isPart = graph.states.length < graph.numStates || graph.arcs.length < graph.numArcs;
  const drawing = (
    <PanZoom label={label} layout={layout} camera={camera}>
      {graph.arcs.map((arc) => {
        const curve = curveOf(arc.slot);
        return (
          curve && (
            <ArcShape
              key={arc.slot}
              arc={arc}
              curve={curve}
              light={lights?.arcs?.get(arc.index)}
              editable={editable}
            />
          )
        );
      })}
      {graph.states.map((state, place) => (
        <StateShape
          key={state.id}
          state={state}
          layout={layout}
          light={lights?.states?.get(state.id)}
          note={lights?.notes?.get(state.id)}
          isTabStop={place === 0}
          onPick={onPickState ?? (isPart ? expand : undefined)}
        />
      ))}
      {lights?.flows?.map((flow) => {
        const curve = curveOf(graph.arcs.find((arc) => arc.index === flow.arc)?.slot);
        return (
          curve && (
            <FlowToken key={`${flow.arc} ${flow.amount} ${index}`} flow={flow} curve={curve} />
          )
        );
      })}
    </PanZoom>
  );
  return (
    <div class="graph-holder">
      {drawing}
      {isPart && <PartControls graph={graph} home={home} />}
    </div>
  );
}
