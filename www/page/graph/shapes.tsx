// States, arcs and moving weights as SVG. Arrow keys go from one to the next; see PanZoom.
import { useComputed } from "@preact/signals";
import type { ArcView, Emissions, Flow, StateView } from "../../../js/wasm/tropiscope.js";
import type { Curve, Node } from "../../messages/layout";
import { short } from "../../wasm/tropiscope.js";
import { focus, onEnterAndLeave, pointing } from "../panels/focus";
import { weightText } from "../panels/weight-units";
import {
  arcPrefix,
  emissionLines,
  initialLabel,
  isDrawingHmm,
  moreLabel,
  noteLabel,
  stateLabel,
} from "./labels";
import type { Staged } from "./PanZoom";
import { EMISSION_ROWS, LINE_HEIGHT } from "./sketch";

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

const crowdedOut = ({ hidden }: Staged, name: string) => (hidden.has(name) ? "crowded" : "");

interface ArcProps {
  arc: ArcView;
  picture: Staged;
  light?: string;
  /** Whether it has no part in what the other panels light. */
  isApart?: boolean;
  isTabStop?: boolean;
  onPick?(element: Element): void;
}

export function ArcShape({ arc, picture, light = "", isApart, isTabStop, onPick }: ArcProps) {
  const isFocused = useComputed(() => focus.value.arcs.includes(arc.slot)).value && !isApart;
  const curve = picture.layout.curves[`a${arc.slot}`];
  if (!curve) return null;
  const isDead = arc.weight === Number.POSITIVE_INFINITY;
  const [prefix, weight] = [arcPrefix(arc, isDrawingHmm.value), weightText(arc.weight)];
  return (
    <g
      class={`arc ${arc.change} ${light} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""} ${onPick ? "editable" : ""}`}
      data-arc={`${arc.source}>${arc.target}`}
      data-slot={arc.slot}
      tabindex={isTabStop ? 0 : -1}
      aria-label={`Arc ${arc.source} to ${arc.target}, ${prefix}${weight}`}
      {...operable(onPick)}
      {...(isApart ? {} : pointing(() => ({ arcs: [arc.slot] })))}
    >
      <Arrow curve={curve} />
      <text class={crowdedOut(picture, `a${arc.slot}`)} x={curve.label[0]} y={curve.label[1]}>
        {prefix}
        <tspan class="weight">{weight}</tspan>
      </text>
    </g>
  );
}

interface RimProps {
  class: string;
  node: Node;
  isBox: boolean;
  inset?: number;
}

function Rim({
  node: {
    centre: [x, y],
    rx,
    ry,
  },
  isBox,
  inset = 0,
  class: name,
}: RimProps) {
  const [across, up] = [rx - inset, ry - inset];
  return isBox ? (
    <rect
      class={name}
      x={x - across}
      y={y - up}
      width={2 * across}
      height={2 * up}
      rx={10 - inset}
    />
  ) : (
    <ellipse class={name} cx={x} cy={y} rx={across} ry={up} />
  );
}

function EmissionLines({ lines, node, lit }: { lines: string[]; node: Node; lit: number }) {
  const {
    centre: [x, y],
    rx,
    ry,
  } = node;
  const width = (2 * rx - 14) / Math.ceil(lines.length / EMISSION_ROWS);
  return lines.map((line, at) => (
    <text
      key={at}
      class={at === lit ? "emission emitted" : "emission"}
      x={x - rx + 7 + width * (Math.floor(at / EMISSION_ROWS) + 0.5)}
      y={y - ry + 33 + LINE_HEIGHT * (at % EMISSION_ROWS)}
    >
      {line}
    </text>
  ));
}

interface StateProps {
  state: StateView;
  picture: Staged;
  light?: string;
  note?: string;
  emissions?: Emissions | null;
  /** The one that is being emitted. */
  symbol?: string;
  isTabStop: boolean;
  onPick?(id: number): void;
  /** Takes the place of lighting the state in every panel. */
  onPoint?(id: number | undefined): void;
}

export function StateShape(props: StateProps) {
  const { state, picture, light = "", note = noteLabel(state), emissions, onPick, onPoint } = props;
  const isFocused = useComputed(() => focus.value.states.includes(state.id)).value && !onPoint;
  const node = picture.layout.nodes[`s${state.id}`];
  if (!node) return null;
  const [x, y] = node.centre;
  const entry = state.initial !== undefined && picture.layout.curves[`i${state.id}`];
  const isDead = state.potential === Number.POSITIVE_INFINITY;
  const isFinal = Number.isFinite(state.finalWeight);
  const emitted = emissions ? emissionLines(emissions, state.id) : [];
  const rim = { node, isBox: emitted.length > 0 };
  const nameAt = rim.isBox ? y - node.ry + 16 : y - (note ? 8 : 0);
  const isBare = picture.hidden.has(`n${state.id}`);
  const emits = rim.isBox && `emits ${emitted.join(", ")}`;
  return (
    <g
      class={`state ${state.change} ${light} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""} ${onPick ? "editable" : ""}`}
      data-state={state.id}
      tabindex={props.isTabStop ? 0 : -1}
      aria-label={[
        `State ${stateLabel(state)}`,
        entry && "start",
        isFinal && "final",
        note,
        emits,
        light,
      ]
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
          <text class={crowdedOut(picture, `i${state.id}`)} x={entry.label[0]} y={entry.label[1]}>
            {initialLabel(state)}
          </text>
        </g>
      )}
      <Rim class="halo" {...rim} />
      <Rim class="body" {...rim} />
      {isFinal && <Rim class="final" {...rim} inset={3.5} />}
      <text
        class={`name ${crowdedOut(picture, `s${state.id}`)}`}
        x={x}
        y={nameAt}
        style={isBare ? { translate: `0 ${y - nameAt}px` } : undefined}
      >
        {stateLabel(state)}
        {state.arcsHidden > 0 && <tspan class="more">{moreLabel(state)}</tspan>}
      </text>
      <g class={isBare ? "crowded" : undefined}>
        {note && (
          <text class="potential" x={x} y={y + 8}>
            {note}
          </text>
        )}
        <EmissionLines
          lines={emitted}
          node={node}
          lit={emissions?.symbols.indexOf(props.symbol ?? "") ?? -1}
        />
      </g>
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
