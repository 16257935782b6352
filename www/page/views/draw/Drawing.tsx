// The drawing editor, in which the user builds a machine (the "model") with the pointer or the
// keyboard. Each edit changes the model's text (see `edits.ts`), and the drawing is rendered from
// that text. A state's handle (`knob` in the markup) is the + beside it, from which the user drags
// a new arc. In the layout, state 3 is the node `s3`.
import { useLayoutEffect, useRef } from "preact/hooks";
import type { DrawingEdit, GraphView } from "../../../../js/wasm/tropiscope.js";
import type { Node, Point } from "../../../messages/layout";
import { isMachineBehind } from "../../engine/results";
import { boxContains, plus } from "../../graph/geometry";
import { PanZoom, useCamera } from "../../graph/PanZoom";
import { ArcShape, StateShape } from "../../graph/shapes";
import { displayedArcs } from "../../panels/focus";
import { ARROW_DIRECTIONS, useKeys } from "../../widgets/keys";
import { changeModel } from "../../workspace/chain";
import { commit, model, workspace } from "../../workspace/store";
import { useDrawingLayout } from "./drawing-layout";
import {
  applyEdit,
  arcAt,
  arcSource,
  editError,
  locateArc,
  moveState,
  recordDrawnSource,
  resetSelection,
  select,
  selection,
  whyReadOnly,
} from "./edits";
import { type StateDrag, useGestures } from "./gestures";
import { type Actions, ArcInspector, StateInspector, toggleFinalEdit } from "./Inspector";

/** How far Shift and an arrow key move a state, in layout units. */
const KEY_STEP = 15;
/** An arc that is dropped within this distance of a state ends on that state. */
const SNAP_DISTANCE = 12;

/** Returns the centre of a state's handle, at the state's lower right. */
const handleCentre = ({ centre, rx, ry }: Node): Point => plus(centre, [rx, ry], 0.85);

/** Returns the instructions that suit the current selection and the kind of pointer. */
function instructions(graph: GraphView): string {
  const selected = selection.value;
  if (arcSource.value !== null)
    return "Choose where the arc ends: tap a state, or go to it with the arrow keys and press Enter.";
  if (matchMedia("(pointer: coarse)").matches)
    return "Drag from a state's + to draw an arc. Tap a state or an arc to change it.";
  if (graph.states.length === 0) return "Double-click the paper, or press N, to add a state.";
  if (!selected)
    return "Double-click to add a state. Drag from a state's + to draw an arc, or drag the state to move it.";
  return "arc" in selected
    ? "An empty label is ε. Enter goes to the fields, and applies them."
    : "Keys: A adds an arc, S starts here, F is final, Delete deletes, Shift and arrows move it, N adds a state.";
}

/** Shows the toolbar, the editable graph, and the fields of the selected state or arc. */
export function Drawing({ graph: latestGraph }: { graph: GraphView }) {
  const container = useRef<HTMLDivElement>(null);
  const inspector = useRef<HTMLDivElement>(null);
  const camera = useCamera();
  const { laidOut, positions, ...drawingLayout } = useDrawingLayout(latestGraph, container, camera);
  // The previous graph stays on the screen until the latest one has a layout.
  const graph = laidOut?.graph ?? latestGraph;
  const readOnlyReason = whyReadOnly();
  const selected = selection.value;
  const { source } = model.value;
  const isOutdated = isMachineBehind.value || !laidOut?.isCurrent;
  useLayoutEffect(() => {
    if (!isOutdated) recordDrawnSource(source);
    displayedArcs.value = graph.arcs;
  }, [source, isOutdated, graph]);
  // The selection is cleared when the editor closes.
  useLayoutEffect(() => resetSelection, []);

  // The selected state or arc, if it is in the drawn graph.
  const state =
    selected && "state" in selected
      ? graph.states.find(({ id }) => id === selected.state)
      : undefined;
  const arc = selected && "arc" in selected ? arcAt(graph, selected.arc) : undefined;
  // A new arc counts as selected even before it is drawn.
  const isArcSelected = selected && "arc" in selected && (arc || selected.isNew);
  const centreOf = (id: number): Point => {
    const [, x = 0, y = 0] = positions.find(([stateId]) => stateId === id) ?? [];
    return [x, y];
  };
  const apply = (drawingEdit: DrawingEdit, at?: Point) => applyEdit(drawingEdit, positions, at);
  const focusSelection = () => container.current?.querySelector<SVGElement>(".selected")?.focus();
  useLayoutEffect(() => {
    // A newly selected state takes the keyboard focus, unless the user is typing.
    if (!document.activeElement?.matches("input, [contenteditable=true]")) focusSelection();
  }, [state?.id]);

  /** The positions of the states that have been requested but are not drawn yet. */
  const pendingPositions = useRef<Point[]>([]);
  useLayoutEffect(() => {
    pendingPositions.current = [];
  }, [graph]);
  const addState = () => {
    const position = drawingLayout.findFreePosition([
      ...graph.states.map(({ id }) => centreOf(id)),
      ...pendingPositions.current,
    ]);
    pendingPositions.current.push(position);
    apply("addState", position);
  };
  /** Selects the state, and ends the arc there if one is being added. */
  const pickState = (id: number) => {
    const from = arcSource.value;
    select({ state: id });
    if (from !== null) apply({ addArc: { source: from, target: id } });
  };
  const beginArc = (id: number) => {
    select({ state: id });
    if (!readOnlyReason) arcSource.value = id;
  };
  const drop = ({ kind, state: id, to }: StateDrag) => {
    if (kind === "move") {
      select({ state: id });
      return moveState(positions, id, to, "drag");
    }
    const target = graph.states.findLast(({ id }) => {
      const node = fitted?.layout.nodes[`s${id}`];
      return (
        node &&
        boxContains({ ...node, rx: node.rx + SNAP_DISTANCE, ry: node.ry + SNAP_DISTANCE }, to)
      );
    });
    // An arc that is dropped on the background gets a new state as its target.
    apply({ addArc: { source: id, target: target?.id } }, to);
  };
  const { drag, events, cancel } = useGestures({
    centreOf,
    toLayoutPoint: drawingLayout.toLayoutPoint,
    canAddArcs: !readOnlyReason,
    onDrop: drop,
    onTapState: pickState,
    onTapHandle: (id) => (arcSource.value === null ? beginArc(id) : pickState(id)),
    onTapBackground: () => select(null),
    onDoubleTapBackground: (at) => apply("addState", at),
  });
  const fitted = drawingLayout.fittedGraphDuring(drag.value);

  /** True while the keyboard focus is being moved without selecting its new target. */
  const isFocusOnly = useRef(false);
  const actions: Actions = {
    apply,
    focusDrawing: focusSelection,
    remove() {
      if (readOnlyReason || !(state || arc)) return;
      const neighbour = arc?.source ?? graph.states.find((other) => other !== state)?.id;
      apply(arc ? { removeArc: locateArc(graph, arc) } : { removeState: state?.id ?? 0 });
      select(null);
      // The focus moves to a neighbour so that it stays in the drawing. The neighbour is not
      // selected, so that a second Delete does not remove it.
      isFocusOnly.current = true;
      container.current?.querySelector<SVGElement>(`[data-state="${neighbour}"]`)?.focus();
      isFocusOnly.current = false;
    },
  };
  useKeys({
    n: addState,
    a() {
      focusSelection();
      if (state) beginArc(state.id);
    },
    s: () => state && apply({ setStart: state.id }),
    f: () => state && apply(toggleFinalEdit(state)),
    Delete: actions.remove,
    Backspace: actions.remove,
    Escape() {
      cancel();
      arcSource.value = null;
    },
  });

  /** Selects the state or arc that receives the keyboard focus. */
  const followFocus = ({ target }: Event) => {
    const { state: id, slot: layoutId } = (target as SVGElement).dataset;
    const focused = graph.arcs.find((arc) => String(arc.layoutId) === layoutId);
    if (isFocusOnly.current || (id === undefined && !focused)) return;
    selection.value = focused ? { arc: locateArc(graph, focused) } : { state: Number(id) };
  };
  const moveByKey = (event: KeyboardEvent) => {
    const [right, up] = ARROW_DIRECTIONS[event.key] ?? [];
    if (!event.shiftKey || !state || right === undefined || up === undefined) return;
    event.preventDefault();
    moveState(positions, state.id, plus(centreOf(state.id), [right, -up], KEY_STEP), "key");
  };
  const arcDrag = drag.value?.kind === "arc" && drag.value;

  return (
    <>
      <div class="row drawing-tools">
        <button type="button" disabled={Boolean(readOnlyReason)} onClick={addState}>
          Add a state
        </button>
        <button
          type="button"
          disabled={model.value.positions.length === 0}
          onClick={() => commit(changeModel(workspace, { positions: [] }))}
        >
          Lay out anew
        </button>
        <span class={editError.value ? "field-error" : "hint"} role="status">
          {editError.value ||
            (readOnlyReason
              ? `Drag the states to move them. ${readOnlyReason}`
              : instructions(graph))}
        </span>
      </div>
      <div
        ref={container}
        class={arcSource.value === null ? "graph-room paper" : "graph-room paper aiming"}
        {...{ ...events, onFocusIn: followFocus, onKeyDownCapture: moveByKey }}
      >
        {fitted && (
          <PanZoom
            label="The drawing"
            fitted={fitted}
            camera={camera}
            isCurrent={!isOutdated}
            onFit={drawingLayout.refit}
          >
            <g>
              {graph.arcs.map((arcView) => (
                <ArcShape
                  key={`${Object.values(locateArc(graph, arcView))}`}
                  arc={arcView}
                  fitted={fitted}
                  highlight={arcView === arc ? "selected" : ""}
                  isTabStop={arcView === arc}
                  onPick={() => {
                    select({ arc: locateArc(graph, arcView) });
                    queueMicrotask(() => inspector.current?.querySelector("input")?.focus());
                  }}
                />
              ))}
              {graph.states.map((stateView, i) => (
                <StateShape
                  key={stateView.id}
                  state={stateView}
                  fitted={fitted}
                  emissions={laidOut?.emissions}
                  highlight={stateView === state ? "selected" : ""}
                  isTabStop={stateView === state || (!state && !arc && i === 0)}
                  onPick={pickState}
                />
              ))}
            </g>
            <g class="drawing-aid">
              {arcDrag && (
                <path class="loose-arc" d={`M${centreOf(arcDrag.state)}L${arcDrag.to}`} />
              )}
              {graph.states.map(({ id }) => {
                const node = !readOnlyReason && fitted.layout.nodes[`s${id}`];
                return (
                  node && (
                    <g
                      key={id}
                      data-knob={id}
                      class={id === arcSource.value ? "knob held" : "knob"}
                      transform={`translate(${handleCentre(node)})`}
                    >
                      <circle class="reach" r={12} cx={3} cy={3} />
                      <circle r={6.5} />
                      <path d="M-3.5 0h7M0-3.5v7" />
                    </g>
                  )
                );
              })}
            </g>
          </PanZoom>
        )}
      </div>
      <div ref={inspector} class="row inspector">
        {!readOnlyReason && state && <StateInspector state={state} actions={actions} />}
        {!readOnlyReason && isArcSelected && (
          <ArcInspector arc={arc} locator={selected.arc} isNew={selected.isNew} actions={actions} />
        )}
        {!readOnlyReason && !state && !isArcSelected && (
          <span class="hint">Choose a state or an arc to change it.</span>
        )}
      </div>
    </>
  );
}
