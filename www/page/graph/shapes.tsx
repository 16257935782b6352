// States, arcs and moving weights as SVG. Arrow keys go from one to the next; see PanZoom.
import { useComputed } from "@preact/signals";
import type { ArcView, Flow, StateView } from "../../../js/wasm/tropiscope.js";
import type { Curve, Layout } from "../../messages/layout";
import { short } from "../../wasm/tropiscope.js";
import { focus, onEnterAndLeave, pointing } from "../panels/focus";
import { beginWeightEdit, canEdit, type Editable } from "../panels/weight-edits";
import { arcPrefix, initialLabel, isDrawingHmm, noteLabel, stateLabel } from "./labels";

/** A button if there is an action, else a picture. */
function operable(action: ((element: Element) => void) | false | undefined) {
  if (!action) return { role: "img" as const };
  return {
    role: "button" as const,
    onClick: (event: Event) => action(event.currentTarget as Element),
    onKeyDown(event: KeyboardEvent) {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      action(event.currentTarget as Element);
    },
  };
}

function Arrow({ curve }: { curve: Curve }) {
  return (
    <>
      <path class="halo" d={curve.path} />
      <path class="shaft" d={curve.path} />
      <path class="head" d={curve.head} />
    </>
  );
}

interface ArcProps {
  arc: ArcView;
  curve: Curve;
  light?: string;
  editable?: Editable;
  /** Whether it has no part in what the other panels light. */
  isApart?: boolean;
}

export function ArcShape({ arc, curve, light = "", editable, isApart }: ArcProps) {
  const isFocused = useComputed(() => focus.value.arcs.includes(arc.slot)).value && !isApart;
  const isDead = arc.weight === Number.POSITIVE_INFINITY;
  const prefix = arcPrefix(arc, isDrawingHmm.value);
  const source = canEdit(editable) && editable;
  const edit =
    source &&
    ((element: Element) => beginWeightEdit(element, source, { arc: arc.index }, arc.weight));
  return (
    <g
      class={`arc ${arc.change} ${light} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""} ${edit ? "editable" : ""}`}
      data-arc={`${arc.source}>${arc.target}`}
      tabindex={-1}
      aria-label={`Arc ${arc.source} to ${arc.target}, ${prefix}${short(arc.weight)}`}
      {...operable(edit)}
      {...(isApart ? {} : pointing(() => ({ arcs: [arc.slot] })))}
    >
      <Arrow curve={curve} />
      <text x={curve.label[0]} y={curve.label[1]}>
        {prefix}
        <tspan class="weight">{short(arc.weight)}</tspan>
      </text>
    </g>
  );
}

interface StateProps {
  state: StateView;
  layout: Layout;
  light?: string;
  note?: string;
  isTabStop: boolean;
  onPick?(id: number): void;
  /** Takes the place of lighting the state in every panel. */
  onPoint?(id: number | undefined): void;
}

export function StateShape({
  state,
  layout,
  light = "",
  note = noteLabel(state),
  isTabStop,
  onPick,
  onPoint,
}: StateProps) {
  const isFocused = useComputed(() => focus.value.states.includes(state.id)).value && !onPoint;
  const node = layout.nodes[`s${state.id}`];
  if (!node) return null;
  const {
    centre: [x, y],
    rx,
    ry,
  } = node;
  const entry = state.initial !== undefined && layout.curves[`i${state.id}`];
  const isDead = state.potential === Number.POSITIVE_INFINITY;
  const isFinal = Number.isFinite(state.finalWeight);
  return (
    <g
      class={`state ${state.change} ${light} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""} ${onPick ? "editable" : ""}`}
      data-state={state.id}
      tabindex={isTabStop ? 0 : -1}
      aria-label={[`State ${stateLabel(state)}`, entry && "start", isFinal && "final", note, light]
        .filter(Boolean)
        .join(", ")}
      {...operable(onPick && (() => onPick(state.id)))}
      {...(onPoint
        ? onEnterAndLeave(
            () => onPoint(state.id),
            () => onPoint(undefined),
          )
        : pointing(() => ({ states: [state.id] })))}
    >
      {entry && (
        <g class="arc entry">
          <Arrow curve={entry} />
          <text x={entry.label[0]} y={entry.label[1]}>
            {initialLabel(state)}
          </text>
        </g>
      )}
      <ellipse class="halo" cx={x} cy={y} rx={rx} ry={ry} />
      <ellipse class="body" cx={x} cy={y} rx={rx} ry={ry} />
      {isFinal && <ellipse class="final" cx={x} cy={y} rx={rx - 3.5} ry={ry - 3.5} />}
      <text class="name" x={x} y={note ? y - 7 : y}>
        {stateLabel(state)}
      </text>
      {state.arcsHidden > 0 && (
        <text class="more" x={x} y={y + ry + 9}>
          +{state.arcsHidden}
        </text>
      )}
      {note && (
        <text class="potential" x={x} y={y + 8}>
          {note}
        </text>
      )}
    </g>
  );
}

/** It travels against the arc's direction, as pushed weight does. */
export function FlowToken({ flow: { amount, joins }, curve }: { flow: Flow; curve: Curve }) {
  const text = amount < 0 ? short(amount) : `+${short(amount)}`;
  const width = 8 * text.length + 6;
  const [from, to] = joins ? ["100%", "50%"] : ["50%", "0%"];
  return (
    <g class="flow" style={{ offsetPath: `path("${curve.path}")`, "--from": from, "--to": to }}>
      <rect x={-width / 2} y={-2} width={width} height={18} rx={9} />
      <text y={7}>{text}</text>
    </g>
  );
}
