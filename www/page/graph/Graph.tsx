import { useContext, useEffect } from "preact/hooks";
import type { Flow } from "../../../js/wasm/tropiscope.js";
import { isStale } from "../engine/results";
import { shownArcs } from "../panels/focus";
import { ResultShown } from "../panels/Panel";
import type { Editable } from "../panels/weight-edits";
import type { LaidOut } from "./layout";
import { type Camera, PanZoom } from "./PanZoom";
import { expand, PartControls, partInWords } from "./PartControls";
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
  /** Whether the part that is drawn of a large machine is not the user's to choose. */
  isFixed?: boolean;
  onPickState?(id: number): void;
  /** Takes the place of lighting what is pointed at in every panel. */
  onPoint?(state: number | undefined): void;
}

export function Graph({
  label,
  laidOut,
  index = 0,
  camera,
  lights,
  editable,
  home = "the start",
  isFixed,
  onPickState,
  onPoint,
}: Props) {
  const result = useContext(ResultShown);
  useEffect(() => {
    shownArcs.value = laidOut?.graphs.flatMap((graph) => graph.arcs) ?? [];
  }, [laidOut?.graphs[0]]);
  const graph = laidOut?.graphs[index];
  if (!graph) return <p class="empty">Laying out the graph…</p>;
  const { layout, isCurrent } = laidOut;
  if (graph.states.length === 0) return <p class="empty">The machine has no states.</p>;
  if ("failure" in layout)
    return <p class="empty">The graph could not be laid out: {layout.failure}.</p>;
  // An old picture's arc numbers may mean other arcs in the new text.
  const isEditable = isCurrent && !(result && isStale(result));
  const curveOf = (slot?: number) => layout.curves[`a${slot}`];
  const isPart = graph.states.length < graph.numStates || graph.arcs.length < graph.numArcs;
  const drawing = (
    <PanZoom label={label} layout={layout} camera={camera} isCurrent={isCurrent}>
      {graph.arcs.map((arc) => {
        const curve = curveOf(arc.slot);
        return (
          curve && (
            <ArcShape
              key={arc.slot}
              arc={arc}
              curve={curve}
              light={lights?.arcs?.get(arc.index)}
              editable={isEditable ? editable : undefined}
              isApart={onPoint !== undefined}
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
          onPick={onPickState ?? (isPart && !isFixed ? expand : undefined)}
          onPoint={onPoint}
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
    <div class={isCurrent ? "graph-holder" : "graph-holder waiting"}>
      {drawing}
      {isPart &&
        (isFixed ? (
          <p class="hint">{partInWords(graph)} are drawn.</p>
        ) : (
          <PartControls graph={graph} home={home} />
        ))}
    </div>
  );
}
