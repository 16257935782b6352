// Draws a machine as a state diagram that can be panned and zoomed. A view gets the layout from
// `useLayout`, and adds its own highlights. Of a large machine, only a part is drawn.
import { useComputed } from "@preact/signals";
import { useContext, useEffect, useMemo, useRef } from "preact/hooks";
import type { WeightFlow } from "../../../js/wasm/tropiscope.js";
import { isStale } from "../engine/results";
import { displayedArcs } from "../panels/focus";
import { PanelResultContext } from "../panels/Panel";
import { beginWeightEdit, canEdit, type EditTarget } from "../panels/weight-edits";
import { fontScale } from "../widgets/display";
import type { Size } from "../widgets/size";
import { fitToViewport } from "./choose-layout";
import { type LaidOutGraph, makeFittedGraph, useBestLayout } from "./layout";
import { Morph, useProgress } from "./Morph";
import { type Camera, PanZoom, useViewport } from "./PanZoom";
import { describePart, expandAround, isPartial, PartControls } from "./PartControls";
import { ArcShape, MovingWeight, StateShape } from "./shapes";

/** The most that a small graph is enlarged to fill its panel, at the usual font size. */
const MAX_FIT_SCALE = 1.35;

/** The highlights and annotations that a view adds to the machine. */
export interface Highlights {
  /** CSS classes by state id. */
  states?: Map<number, string>;
  /** CSS classes by arc index. */
  arcs?: Map<number, string>;
  /** The text under a state's name, by state id. It replaces the state's own note or potential. */
  notes?: Map<number, string>;
  /** The weights that pushing moves along arcs, which are animated. */
  flows?: WeightFlow[];
  /** The observation that an HMM's states are emitting. */
  symbol?: string;
}

export interface GraphProps {
  /** The accessible name, which the Export dialog also uses. */
  label: string;
  laidOut: LaidOutGraph | undefined;
  /** The user's pan and zoom. */
  camera: Camera;
  highlights?: Highlights;
  /** The text that a click on a weight edits, if the weights can be edited. */
  editTarget?: EditTarget;
  /** The name of the part of a large machine that is drawn until the user chooses another. */
  defaultPartName?: string;
  /** Whether to prevent the user from choosing which part of a large machine is drawn. */
  isPartFixed?: boolean;
  /**
   * An earlier graph, which is animated into this one. The animation plays again whenever the
   * string `cue` changes.
   */
  morphFrom?: { laidOut: LaidOutGraph | undefined; cue: string };
  /** Handles a click on a state. By default, a click expands a partly drawn machine there. */
  onPickState?(id: number): void;
  /**
   * Gets the state under the pointer, or `undefined` when the pointer leaves. If it is given, the
   * graph neither sets nor shows the highlight that the other panels share.
   */
  onPoint?(state: number | undefined): void;
}

/** Returns the graph fitted to the viewport, or `undefined` while it has no layout. */
function useFittedGraph(laidOut: LaidOutGraph | undefined, viewport: Size, magnification: number) {
  const layout = useBestLayout(laidOut, viewport);
  return useMemo(() => {
    if (!laidOut || !layout) return undefined;
    const fit = fitToViewport(layout, viewport, MAX_FIT_SCALE * fontScale.value);
    return makeFittedGraph(laidOut, layout, fit, magnification);
  }, [laidOut?.graph, laidOut?.sizes, layout, viewport, magnification]);
}

function whyNotDrawn(laidOut: LaidOutGraph | undefined): string {
  if (laidOut?.graph.states.length === 0) return "The machine has no states.";
  return laidOut?.reply && "failure" in laidOut.reply
    ? `The graph could not be laid out: ${laidOut.reply.failure}.`
    : "Laying out the graph…";
}

/** Shows the machine, with controls for exploring it if it is only partly drawn. */
export function Graph(props: GraphProps) {
  const { label, laidOut, camera, editTarget, isPartFixed, onPickState, onPoint } = props;
  const highlights = props.highlights;
  const morphFrom = props.morphFrom;
  const resultName = useContext(PanelResultContext);
  // The other panels need the arcs to find the text line and matrix cell of a highlighted arc.
  useEffect(() => {
    displayedArcs.value = laidOut?.graphs.flatMap((graph) => graph.arcs) ?? [];
  }, [laidOut?.graphs[0]]);
  const box = useRef<HTMLDivElement>(null);
  const viewport = useViewport(box);
  const magnification = useComputed(() => camera.value.k).value;
  const fitted = useFittedGraph(laidOut, viewport, magnification);
  const earlierFitted = useFittedGraph(morphFrom?.laidOut, viewport, 1);
  const canMorph = fitted && earlierFitted && laidOut?.isCurrent && morphFrom?.laidOut?.isCurrent;
  const progress = useProgress(canMorph ? morphFrom.cue : undefined);
  const isMorphing = useComputed(() => progress.value < 1).value && canMorph;

  const graph = laidOut?.graph;
  const isPartlyDrawn = graph && isPartial(graph);
  // An outdated graph cannot be edited, because its arc indices may mean other arcs in the new
  // text.
  const isEditable =
    laidOut?.isCurrent && !(resultName && isStale(resultName)) && canEdit(editTarget);
  // The handlers are memoised, so that an arc whose highlight is unchanged is not rendered again.
  const arcClickHandlers = useMemo(() => {
    if (!isEditable) return undefined;
    return graph?.arcs.map(
      (arc) => (element: Element) =>
        beginWeightEdit(element, editTarget, { arc: arc.index }, arc.weight),
    );
  }, [graph, isEditable, editTarget]);
  // The layout keys the curve of the arc whose `layoutId` is 3 as `a3`.
  const curveOf = (layoutId?: number) => fitted?.layout.curves[`a${layoutId}`];
  const diagram = fitted && graph && graph.states.length > 0 && (
    <PanZoom label={label} fitted={fitted} camera={camera} isCurrent={laidOut.isCurrent}>
      {graph.arcs.map((arc, i) => (
        <ArcShape
          key={arc.layoutId}
          arc={arc}
          fitted={fitted}
          highlight={highlights?.arcs?.get(arc.index)}
          ignoresFocus={onPoint !== undefined}
          onPick={arcClickHandlers?.[i]}
        />
      ))}
      {graph.states.map((state, i) => (
        <StateShape
          key={state.id}
          state={state}
          fitted={fitted}
          highlight={highlights?.states?.get(state.id)}
          note={highlights?.notes?.get(state.id)}
          emissions={laidOut.emissions}
          symbol={highlights?.symbol}
          isTabStop={i === 0}
          onPick={onPickState ?? (isPartlyDrawn && !isPartFixed ? expandAround : undefined)}
          onPoint={onPoint}
        />
      ))}
      {highlights?.flows?.map((flow) => {
        const curve = curveOf(graph.arcs.find((arc) => arc.index === flow.arc)?.layoutId);
        // A new key makes a new element, which restarts the CSS animation.
        const key = `${flow.arc} ${flow.amount} ${laidOut.graphs.indexOf(graph)}`;
        return curve && <MovingWeight key={key} flow={flow} curve={curve} />;
      })}
    </PanZoom>
  );
  return (
    <div class={laidOut?.isCurrent === false ? "graph-holder waiting" : "graph-holder"}>
      <div ref={box} class={isMorphing ? "graph-room morphing" : "graph-room"}>
        {diagram || <p class="empty">{whyNotDrawn(laidOut)}</p>}
        {isMorphing && <Morph from={earlierFitted} to={fitted} progress={progress} />}
      </div>
      {isPartlyDrawn &&
        (isPartFixed ? (
          <p class="hint">{describePart(graph)} are drawn.</p>
        ) : (
          <PartControls graph={graph} defaultPartName={props.defaultPartName ?? "the start"} />
        ))}
    </div>
  );
}
