import { type ArcView, type GraphView, type StateView, short } from "../../js/wasm/tropiscope.js";
import { results } from "../engine/client";
import { focus, pointing } from "../state/focus";
import { counted } from "../ui/words";
import { arcPrefix, initialLabel, potentialLabel, stateLabel } from "./labels";
import type { Curve, LaidOut, Layout } from "./layout";
import { type Camera, PanZoom } from "./PanZoom";

/** Style classes by state id and by arc index. */
export interface Lights {
  states?: Map<number, string>;
  arcs?: Map<number, string>;
}

interface Props {
  label: string;
  laidOut: LaidOut | undefined;
  /** Which of the graphs that were laid out together. */
  index?: number;
  camera: Camera;
  lights?: Lights;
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

function ArcShape({ arc, curve, light = "" }: { arc: ArcView; curve: Curve; light?: string }) {
  const { arcs, lines } = focus.value;
  const isFocused = arcs.length > 0 ? arcs.includes(arc.slot) : lines.includes(arc.line);
  const isDead = arc.weight === Number.POSITIVE_INFINITY;
  return (
    <g
      class={`arc ${arc.change} ${light} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""}`}
      data-arc={`${arc.source}>${arc.target}`}
      {...pointing(() => ({
        arcs: [arc.slot],
        states: [arc.source, arc.target],
        lines: [arc.line],
      }))}
    >
      <Arrow curve={curve} />
      <text x={curve.label[0]} y={curve.label[1]}>
        {arcPrefix(arc, results.model?.isHmm ?? false)}
        <tspan class="weight">{short(arc.weight)}</tspan>
      </text>
    </g>
  );
}

function StateShape({
  state,
  layout,
  light = "",
}: {
  state: StateView;
  layout: Layout;
  light?: string;
}) {
  const node = layout.nodes[`s${state.id}`];
  if (!node) return null;
  const {
    centre: [x, y],
    rx,
    ry,
  } = node;
  const entry = state.initial !== undefined && layout.curves[`i${state.id}`];
  const potential = potentialLabel(state);
  const isDead = state.potential === Number.POSITIVE_INFINITY;
  const isFocused = focus.value.states.includes(state.id);
  return (
    <g
      class={`state ${state.change} ${light} ${isDead ? "dead" : ""} ${isFocused ? "focused" : ""}`}
      data-state={state.id}
      {...pointing(() => ({ states: [state.id] }))}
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
      {Number.isFinite(state.finalWeight) && (
        <ellipse class="final" cx={x} cy={y} rx={rx - 3.5} ry={ry - 3.5} />
      )}
      <text class="name" x={x} y={potential ? y - 7 : y}>
        {stateLabel(state)}
      </text>
      {potential && (
        <text class="potential" x={x} y={y + 8}>
          {potential}
        </text>
      )}
    </g>
  );
}

function excuse({ numStates, numArcs }: GraphView): string {
  if (numStates === 0) return "The machine has no states.";
  return `With ${counted(numStates, "state")} and ${counted(numArcs, "arc")}, the machine is too large to draw.`;
}

export function Graph({ label, laidOut, index = 0, camera, lights }: Props) {
  const graph = laidOut?.graphs[index];
  if (!graph) return <p class="empty">Laying out the graph…</p>;
  const { layout } = laidOut;
  if (!layout || graph.states.length === 0) return <p class="empty">{excuse(graph)}</p>;
  return (
    <PanZoom label={label} layout={layout} camera={camera}>
      {graph.arcs.map((arc) => {
        const curve = layout.curves[`a${arc.slot}`];
        return (
          curve && (
            <ArcShape key={arc.slot} arc={arc} curve={curve} light={lights?.arcs?.get(arc.index)} />
          )
        );
      })}
      {graph.states.map((state) => (
        <StateShape
          key={state.id}
          state={state}
          layout={layout}
          light={lights?.states?.get(state.id)}
        />
      ))}
    </PanZoom>
  );
}
