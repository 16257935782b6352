import { useComputed } from "@preact/signals";
import { useContext, useEffect, useMemo, useRef } from "preact/hooks";
import type { Flow } from "../../../js/wasm/tropiscope.js";
import { isStale } from "../engine/results";
import { shownArcs } from "../panels/focus";
import { ResultShown } from "../panels/Panel";
import { beginWeightEdit, canEdit, type Editable } from "../panels/weight-edits";
import { zoom } from "../widgets/display";
import type { Size } from "../widgets/size";
import { framingOf } from "./arrange";
import { crowdingOf } from "./crowding";
import { type LaidOut, useArranged } from "./layout";
import { Morph, type Picture, useProgress } from "./Morph";
import { type Camera, PanZoom, useRoom } from "./PanZoom";
import { expand, PartControls, partInWords } from "./PartControls";
import { ArcShape, FlowToken, StateShape } from "./shapes";

/** Style classes by state id and by arc index, and what else a view adds to the machine. */
export interface Lights {
  states?: Map<number, string>;
  arcs?: Map<number, string>;
  /** Written on the states, in place of their potentials. */
  notes?: Map<number, string>;
  flows?: Flow[];
  /** The observation that an HMM's states are emitting. */
  symbol?: string;
}

interface Props {
  label: string;
  laidOut: LaidOut | undefined;
  camera: Camera;
  lights?: Lights;
  /** The text that this graph's weights are written in, if they are. */
  editable?: Editable;
  /** What is drawn of a large machine until the user chooses. */
  home?: string;
  /** Whether the part that is drawn of a large machine is not the user's to choose. */
  isFixed?: boolean;
  /** It grows out of that graph each time that `cue` changes. */
  origin?: { laidOut: LaidOut | undefined; cue: string };
  onPickState?(id: number): void;
  /** Takes the place of lighting what is pointed at in every panel. */
  onPoint?(state: number | undefined): void;
}

function usePicture(laidOut: LaidOut | undefined, room: Size, magnification: number) {
  const layout = useArranged(laidOut, room);
  return useMemo(() => {
    if (!laidOut || !layout) return undefined;
    const framing = framingOf(layout, room, 1.35 * zoom.value);
    const crowding = crowdingOf(laidOut.sketch, layout, framing.fit, magnification);
    return { graph: laidOut.graph, layout, ...framing, ...crowding } satisfies Picture;
  }, [laidOut?.graph, laidOut?.sketch, layout, room, magnification]);
}

function whyNotDrawn(laidOut: LaidOut | undefined): string {
  if (laidOut?.graph.states.length === 0) return "The machine has no states.";
  return laidOut?.reply && "failure" in laidOut.reply
    ? `The graph could not be laid out: ${laidOut.reply.failure}.`
    : "Laying out the graph…";
}

export function Graph(props: Props) {
  const { label, laidOut, camera, lights, editable, isFixed, origin, onPickState, onPoint } = props;
  const result = useContext(ResultShown);
  useEffect(() => {
    shownArcs.value = laidOut?.graphs.flatMap((graph) => graph.arcs) ?? [];
  }, [laidOut?.graphs[0]]);
  const box = useRef<HTMLDivElement>(null);
  const room = useRoom(box);
  const picture = usePicture(laidOut, room, useComputed(() => camera.value.k).value);
  const earlier = usePicture(origin?.laidOut, room, 1);
  const canMorph = picture && earlier && laidOut?.isCurrent && origin?.laidOut?.isCurrent;
  const progress = useProgress(canMorph ? origin.cue : undefined);
  const isMorphing = useComputed(() => progress.value < 1).value && canMorph;

  const graph = laidOut?.graph;
  const isPart =
    graph && (graph.states.length < graph.numStates || graph.arcs.length < graph.numArcs);
  // An old picture's arc numbers may mean other arcs in the new text.
  const isEditable = laidOut?.isCurrent && !(result && isStale(result)) && canEdit(editable);
  // With the same props, an arc whose light has not changed is not drawn again.
  const weightEdits = useMemo(() => {
    if (!isEditable) return undefined;
    return graph?.arcs.map(
      (arc) => (element: Element) =>
        beginWeightEdit(element, editable, { arc: arc.index }, arc.weight),
    );
  }, [graph, isEditable, editable]);
  const curveOf = (slot?: number) => picture?.layout.curves[`a${slot}`];
  const drawing = picture && graph && graph.states.length > 0 && (
    <PanZoom label={label} picture={picture} camera={camera} isCurrent={laidOut.isCurrent}>
      {graph.arcs.map((arc, place) => (
        <ArcShape
          key={arc.slot}
          arc={arc}
          picture={picture}
          light={lights?.arcs?.get(arc.index)}
          isApart={onPoint !== undefined}
          onPick={weightEdits?.[place]}
        />
      ))}
      {graph.states.map((state, place) => (
        <StateShape
          key={state.id}
          state={state}
          picture={picture}
          light={lights?.states?.get(state.id)}
          note={lights?.notes?.get(state.id)}
          emissions={laidOut.emissions}
          symbol={lights?.symbol}
          isTabStop={place === 0}
          onPick={onPickState ?? (isPart && !isFixed ? expand : undefined)}
          onPoint={onPoint}
        />
      ))}
      {lights?.flows?.map((flow) => {
        const curve = curveOf(graph.arcs.find((arc) => arc.index === flow.arc)?.slot);
        const key = `${flow.arc} ${flow.amount} ${laidOut.graphs.indexOf(graph)}`;
        return curve && <FlowToken key={key} flow={flow} curve={curve} />;
      })}
    </PanZoom>
  );
  return (
    <div class={laidOut?.isCurrent === false ? "graph-holder waiting" : "graph-holder"}>
      <div ref={box} class={isMorphing ? "graph-room morphing" : "graph-room"}>
        {drawing || <p class="empty">{whyNotDrawn(laidOut)}</p>}
        {isMorphing && <Morph from={earlier} to={picture} progress={progress} />}
      </div>
      {isPart &&
        (isFixed ? (
          <p class="hint">{partInWords(graph)} are drawn.</p>
        ) : (
          <PartControls graph={graph} home={props.home ?? "the start"} />
        ))}
    </div>
  );
}
