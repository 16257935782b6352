// The SVG shapes of a graph: states, arcs, and the animated weights of the pushing walkthrough.
// Pointing at a state or an arc sets `focus`, which highlights it in every panel. The layout names
// state 3 `s3`, its note `n3` and its start arrow `i3`. The arc whose `layoutId` is 3 is `a3`.
import { useComputed } from "@preact/signals";
import type { ArcView, Emissions, StateView, WeightFlow } from "../../../js/wasm/tropiscope.js";
import type { Curve, Node } from "../../messages/layout";
import { formatShort } from "../../wasm/tropiscope.js";
import { focus, focusHandlers, hoverHandlers } from "../panels/focus";
import { formatWeight } from "../panels/weight-units";
import {
  arcPrefix,
  emissionLines,
  hiddenArcsLabel,
  initialLabel,
  isDrawingHmm,
  noteLabel,
  stateLabel,
} from "./labels";
import type { FittedGraph } from "./layout";
import { EMISSION_ROWS, LINE_HEIGHT } from "./measure";

/** Returns the attributes that make a shape a button, or an image if there is no action. */
function buttonAttributes(action: ((element: Element) => void) | false | undefined) {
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

/**
 * Shows a curve with its arrowhead. The halo is a wide stroke behind it, for pointing and
 * highlights.
 */
function Arrow({ curve }: { curve: Curve }) {
  return (
    <>
      <path class="halo" d={curve.path} />
      <path class="shaft" d={curve.path} />
      <path class="head" d={curve.head} />
    </>
  );
}

/**
 * Returns the CSS class `crowded`, which hides a label, if there is no space for the named label.
 */
const hiddenClass = ({ hidden }: FittedGraph, name: string) => (hidden.has(name) ? "crowded" : "");

interface ArcProps {
  arc: ArcView;
  fitted: FittedGraph;
  /** The CSS classes that the view adds to the arc. */
  highlight?: string;
  /** Whether the arc neither sets nor shows the highlight that the panels share. */
  ignoresFocus?: boolean;
  /** Whether the Tab key stops here. The arrow keys reach the other shapes. */
  isTabStop?: boolean;
  /** Handles a click, Enter or Space. */
  onPick?(element: Element): void;
}

/** Shows an arc with its label. */
export function ArcShape({
  arc,
  fitted,
  highlight = "",
  ignoresFocus,
  isTabStop,
  onPick,
}: ArcProps) {
  const isFocused =
    useComputed(() => focus.value.arcs.includes(arc.layoutId)).value && !ignoresFocus;
  const curve = fitted.layout.curves[`a${arc.layoutId}`];
  if (!curve) return null;
  // An arc of weight ∞ is on no path of finite cost, and is drawn faint.
  const isDead = arc.weight === Number.POSITIVE_INFINITY;
  const [prefix, weight] = [arcPrefix(arc, isDrawingHmm.value), formatWeight(arc.weight)];
  return (
    <g
      class={`arc ${arc.change} ${highlight} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""} ${onPick ? "editable" : ""}`}
      data-arc={`${arc.source}>${arc.target}`}
      // The drawing editor reads this attribute to find the arc that an event is on.
      data-slot={arc.layoutId}
      tabindex={isTabStop ? 0 : -1}
      aria-label={`Arc ${arc.source} to ${arc.target}, ${prefix}${weight}`}
      {...buttonAttributes(onPick)}
      {...(ignoresFocus ? {} : focusHandlers(() => ({ arcs: [arc.layoutId] })))}
    >
      <Arrow curve={curve} />
      <text class={hiddenClass(fitted, `a${arc.layoutId}`)} x={curve.label[0]} y={curve.label[1]}>
        {prefix}
        <tspan class="weight">{weight}</tspan>
      </text>
    </g>
  );
}

interface OutlineProps {
  class: string;
  node: Node;
  isBox: boolean;
  /** How far inside the state's outline to draw, for the second ring of a final state. */
  inset?: number;
}

/** Shows a state's outline: an ellipse, or a rounded box for an HMM state. */
function StateOutline({
  node: {
    centre: [x, y],
    rx,
    ry,
  },
  isBox,
  inset = 0,
  class: className,
}: OutlineProps) {
  const [innerRx, innerRy] = [rx - inset, ry - inset];
  return isBox ? (
    <rect
      class={className}
      x={x - innerRx}
      y={y - innerRy}
      width={2 * innerRx}
      height={2 * innerRy}
      rx={10 - inset}
    />
  ) : (
    <ellipse class={className} cx={x} cy={y} rx={innerRx} ry={innerRy} />
  );
}

/** Shows an HMM state's emissions in columns, and highlights the line at `emittedIndex`. */
function EmissionLines({
  lines,
  node,
  emittedIndex,
}: {
  lines: string[];
  node: Node;
  emittedIndex: number;
}) {
  const {
    centre: [x, y],
    rx,
    ry,
  } = node;
  const width = (2 * rx - 14) / Math.ceil(lines.length / EMISSION_ROWS);
  return lines.map((line, i) => (
    <text
      key={i}
      class={i === emittedIndex ? "emission emitted" : "emission"}
      x={x - rx + 7 + width * (Math.floor(i / EMISSION_ROWS) + 0.5)}
      y={y - ry + 33 + LINE_HEIGHT * (i % EMISSION_ROWS)}
    >
      {line}
    </text>
  ));
}

interface StateProps {
  state: StateView;
  fitted: FittedGraph;
  /** The CSS classes that the view adds to the state. They also go in its accessible name. */
  highlight?: string;
  /** The text under the name, in place of the state's own note or potential. */
  note?: string;
  emissions?: Emissions | null;
  /** The observation that the HMM is emitting in this frame. */
  symbol?: string;
  /** Whether the Tab key stops here. The arrow keys reach the other shapes. */
  isTabStop: boolean;
  /** Handles a click, Enter or Space. */
  onPick?(id: number): void;
  /**
   * Gets the state's id on hover, and `undefined` afterwards, instead of setting the shared
   * highlight.
   */
  onPoint?(id: number | undefined): void;
}

/**
 * Shows a state with its name and its note or emissions, and the arrow into it if it is the start.
 */
export function StateShape(props: StateProps) {
  const {
    state,
    fitted,
    highlight = "",
    note = noteLabel(state),
    emissions,
    onPick,
    onPoint,
  } = props;
  const isFocused = useComputed(() => focus.value.states.includes(state.id)).value && !onPoint;
  const node = fitted.layout.nodes[`s${state.id}`];
  if (!node) return null;
  const [x, y] = node.centre;
  const startArrow = state.initial !== undefined && fitted.layout.curves[`i${state.id}`];
  // A dead state cannot reach a final state.
  const isDead = state.potential === Number.POSITIVE_INFINITY;
  const isFinal = Number.isFinite(state.finalWeight);
  const emissionTexts = emissions ? emissionLines(emissions, state.id) : [];
  const outline = { node, isBox: emissionTexts.length > 0 };
  const nameY = outline.isBox ? y - node.ry + 16 : y - (note ? 8 : 0);
  const isNoteHidden = fitted.hidden.has(`n${state.id}`);
  const emissionSummary = outline.isBox && `emits ${emissionTexts.join(", ")}`;
  return (
    <g
      class={`state ${state.change} ${highlight} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""} ${onPick ? "editable" : ""}`}
      data-state={state.id}
      tabindex={props.isTabStop ? 0 : -1}
      aria-label={[
        `State ${stateLabel(state)}`,
        startArrow && "start",
        isFinal && "final",
        note,
        emissionSummary,
        highlight,
      ]
        .filter(Boolean)
        .join(", ")}
      {...buttonAttributes(onPick && (() => onPick(state.id)))}
      {...(onPoint
        ? hoverHandlers(
            () => onPoint(state.id),
            () => onPoint(undefined),
          )
        : focusHandlers(() => ({ states: [state.id] })))}
    >
      {startArrow && (
        <g class="arc entry">
          <Arrow curve={startArrow} />
          <text
            class={hiddenClass(fitted, `i${state.id}`)}
            x={startArrow.label[0]}
            y={startArrow.label[1]}
          >
            {initialLabel(state)}
          </text>
        </g>
      )}
      <StateOutline class="halo" {...outline} />
      <StateOutline class="body" {...outline} />
      {isFinal && <StateOutline class="final" {...outline} inset={3.5} />}
      <text
        class={`name ${hiddenClass(fitted, `s${state.id}`)}`}
        x={x}
        y={nameY}
        style={isNoteHidden ? { translate: `0 ${y - nameY}px` } : undefined}
      >
        {stateLabel(state)}
        {state.arcsHidden > 0 && <tspan class="more">{hiddenArcsLabel(state)}</tspan>}
      </text>
      <g class={isNoteHidden ? "crowded" : undefined}>
        {note && (
          <text class="potential" x={x} y={y + 8}>
            {note}
          </text>
        )}
        <EmissionLines
          lines={emissionTexts}
          node={node}
          emittedIndex={emissions?.symbols.indexOf(props.symbol ?? "") ?? -1}
        />
      </g>
    </g>
  );
}

/**
 * Shows a weight that moves against the arc's direction, as pushed weight does. If `isFromTarget`,
 * it moves from the target to the arc's middle, and otherwise from the middle to the source.
 */
export function MovingWeight({
  flow: { amount, isFromTarget },
  curve,
}: {
  flow: WeightFlow;
  curve: Curve;
}) {
  const text = amount < 0 ? formatShort(amount) : `+${formatShort(amount)}`;
  const width = 8 * text.length + 6;
  const [from, to] = isFromTarget ? ["100%", "50%"] : ["50%", "0%"];
  return (
    <g class="flow" style={{ offsetPath: `path("${curve.path}")`, "--from": from, "--to": to }}>
      <rect x={-width / 2} y={-2} width={width} height={18} rx={9} />
      <text y={7}>{text}</text>
    </g>
  );
}
