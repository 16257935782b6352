// The model as a drawing that can be changed. The text follows each stroke, and the drawing the text.
import { useLayoutEffect, useRef } from "preact/hooks";
import type { GraphView, Stroke } from "../../../../js/wasm/tropiscope.js";
import type { Node, Point } from "../../../messages/layout";
import { isMachineBehind } from "../../engine/results";
import { PanZoom, useCamera } from "../../graph/PanZoom";
import { holds, plus } from "../../graph/plane";
import { ArcShape, StateShape } from "../../graph/shapes";
import { shownArcs } from "../../panels/focus";
import { ARROWS } from "../../panels/Plot";
import { useKeys } from "../../widgets/keys";
import { changeModel } from "../../workspace/chain";
import { commit, model, workspace } from "../../workspace/store";
import { type Drag, useGestures } from "./gestures";
import { type Actions, ArcInspector, finalToggled, StateInspector } from "./Inspector";
import { useSheet } from "./sheet";
import {
  arcAt,
  arcSource,
  draw,
  moveState,
  noteShown,
  placeOf,
  putDown,
  refusal,
  select,
  selection,
  whyFixed,
} from "./strokes";

const KEY_STEP = 15;
/** An arc that is let go this near a state ends on it. */
const REACH = 12;

const knobOf = ({ centre, rx, ry }: Node): Point => plus(centre, [rx, ry], 0.85);

function advice(graph: GraphView): string {
  const chosen = selection.value;
  if (arcSource.value !== null)
    return "Choose where the arc ends: tap a state, or go to it with the arrow keys and press Enter.";
  if (matchMedia("(pointer: coarse)").matches)
    return "Drag from a state's + to draw an arc. Tap a state or an arc to change it.";
  if (graph.states.length === 0) return "Double-click the paper, or press N, to add a state.";
  if (!chosen)
    return "Double-click to add a state. Drag from a state's + to draw an arc, or drag the state to move it.";
  return "arc" in chosen
    ? "An empty label is ε. Enter goes to the fields, and applies them."
    : "Keys: A adds an arc, S starts here, F is final, Delete deletes, Shift and arrows move it, N adds a state.";
}

export function Drawing({ graph: latest }: { graph: GraphView }) {
  const [holder, tools, camera] = [
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
    useCamera(),
  ];
  const { laidOut, positions, ...sheet } = useSheet(latest, holder, camera);
  const graph = laidOut?.graph ?? latest;
  const [fixed, chosen, { source }] = [whyFixed(), selection.value, model.value];
  const isBehind = isMachineBehind.value || !laidOut?.isCurrent;
  useLayoutEffect(() => {
    if (!isBehind) noteShown(source);
    shownArcs.value = graph.arcs;
  }, [source, isBehind, graph]);
  useLayoutEffect(() => putDown, []);

  const state =
    chosen && "state" in chosen ? graph.states.find(({ id }) => id === chosen.state) : undefined;
  const arc = chosen && "arc" in chosen ? arcAt(graph, chosen.arc) : undefined;
  const isArcChosen = chosen && "arc" in chosen && (arc || chosen.isNew);
  const centreOf = (id: number): Point => {
    const [, x = 0, y = 0] = positions.find(([placed]) => placed === id) ?? [];
    return [x, y];
  };
  const apply = (stroke: Stroke, at?: Point) => draw(stroke, positions, at);
  const focusSelection = () => holder.current?.querySelector<SVGElement>(".selected")?.focus();
  useLayoutEffect(() => {
    if (!document.activeElement?.matches("input, [contenteditable=true]")) focusSelection();
  }, [state?.id]);

  /** Those of states that have been asked for, and are not drawn yet. */
  const promised = useRef<Point[]>([]);
  useLayoutEffect(() => {
    promised.current = [];
  }, [graph]);
  const addState = () => {
    const spot = sheet.freeSpot([
      ...graph.states.map(({ id }) => centreOf(id)),
      ...promised.current,
    ]);
    promised.current.push(spot);
    apply("addState", spot);
  };
  const pickState = (id: number) => {
    const from = arcSource.value;
    select({ state: id });
    if (from !== null) apply({ addArc: { source: from, target: id } });
  };
  const beginArc = (id: number) => {
    select({ state: id });
    if (!fixed) arcSource.value = id;
  };
  const drop = ({ kind, state: id, to }: Drag) => {
    if (kind === "move") {
      select({ state: id });
      return moveState(positions, id, to, "drag");
    }
    const target = graph.states.findLast(({ id }) => {
      const node = picture?.layout.nodes[`s${id}`];
      return node && holds({ ...node, rx: node.rx + REACH, ry: node.ry + REACH }, to);
    });
    apply({ addArc: { source: id, target: target?.id } }, to);
  };
  const { drag, events, cancel } = useGestures({
    centreOf,
    placeOf: sheet.placeOf,
    canAddArcs: !fixed,
    onDrop: drop,
    onTapState: pickState,
    onTapKnob: (id) => (arcSource.value === null ? beginArc(id) : pickState(id)),
    onTapPaper: () => select(null),
    onDoubleTapPaper: (at) => apply("addState", at),
  });
  const picture = sheet.pictureDuring(drag.value);

  const isFocusQuiet = useRef(false);
  const actions: Actions = {
    apply,
    leave: focusSelection,
    remove() {
      if (fixed || !(state || arc)) return;
      const neighbour = arc?.source ?? graph.states.find((other) => other !== state)?.id;
      apply(arc ? { removeArc: placeOf(graph, arc) } : { removeState: state?.id ?? 0 });
      select(null);
      // The keyboard stays in the drawing, but a second Delete must not take a state with it.
      isFocusQuiet.current = true;
      holder.current?.querySelector<SVGElement>(`[data-state="${neighbour}"]`)?.focus();
      isFocusQuiet.current = false;
    },
  };
  useKeys({
    n: addState,
    a() {
      focusSelection();
      if (state) beginArc(state.id);
    },
    s: () => state && apply({ setStart: state.id }),
    f: () => state && apply(finalToggled(state)),
    Delete: actions.remove,
    Backspace: actions.remove,
    Escape() {
      cancel();
      arcSource.value = null;
    },
  });

  const followFocus = ({ target }: Event) => {
    const { state: id, slot } = (target as SVGElement).dataset;
    const focused = graph.arcs.find((arc) => String(arc.slot) === slot);
    if (isFocusQuiet.current || (id === undefined && !focused)) return;
    selection.value = focused ? { arc: placeOf(graph, focused) } : { state: Number(id) };
  };
  const moveByKey = (event: KeyboardEvent) => {
    const [right, up] = ARROWS[event.key] ?? [];
    if (!event.shiftKey || !state || right === undefined || up === undefined) return;
    event.preventDefault();
    moveState(positions, state.id, plus(centreOf(state.id), [right, -up], KEY_STEP), "key");
  };
  const loose = drag.value?.kind === "arc" && drag.value;

  return (
    <>
      <div class="row drawing-tools">
        <button type="button" disabled={Boolean(fixed)} onClick={addState}>
          Add a state
        </button>
        <button
          type="button"
          disabled={model.value.positions.length === 0}
          onClick={() => commit(changeModel(workspace, { positions: [] }))}
        >
          Lay out anew
        </button>
        <span class={refusal.value ? "field-error" : "hint"} role="status">
          {refusal.value || (fixed ? `Drag the states to move them. ${fixed}` : advice(graph))}
        </span>
      </div>
      <div
        ref={holder}
        class={arcSource.value === null ? "graph-room paper" : "graph-room paper aiming"}
        {...{ ...events, onFocusIn: followFocus, onKeyDownCapture: moveByKey }}
      >
        {picture && (
          <PanZoom
            label="The drawing"
            picture={picture}
            camera={camera}
            isCurrent={!isBehind}
            onFit={sheet.fit}
          >
            <g>
              {graph.arcs.map((own) => (
                <ArcShape
                  key={`${Object.values(placeOf(graph, own))}`}
                  arc={own}
                  picture={picture}
                  light={own === arc ? "selected" : ""}
                  isTabStop={own === arc}
                  onPick={() => {
                    select({ arc: placeOf(graph, own) });
                    queueMicrotask(() => tools.current?.querySelector("input")?.focus());
                  }}
                />
              ))}
              {graph.states.map((own, place) => (
                <StateShape
                  key={own.id}
                  state={own}
                  picture={picture}
                  emissions={laidOut?.emissions}
                  light={own === state ? "selected" : ""}
                  isTabStop={own === state || (!state && !arc && place === 0)}
                  onPick={pickState}
                />
              ))}
            </g>
            <g class="drawing-aid">
              {loose && <path class="loose-arc" d={`M${centreOf(loose.state)}L${loose.to}`} />}
              {graph.states.map(({ id }) => {
                const node = !fixed && picture.layout.nodes[`s${id}`];
                return (
                  node && (
                    <g
                      key={id}
                      data-knob={id}
                      class={id === arcSource.value ? "knob held" : "knob"}
                      transform={`translate(${knobOf(node)})`}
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
      <div ref={tools} class="row inspector">
        {!fixed && state && <StateInspector state={state} actions={actions} />}
        {!fixed && isArcChosen && (
          <ArcInspector arc={arc} place={chosen.arc} isNew={chosen.isNew} actions={actions} />
        )}
        {!fixed && !state && !isArcChosen && (
          <span class="hint">Choose a state or an arc to change it.</span>
        )}
      </div>
    </>
  );
}
