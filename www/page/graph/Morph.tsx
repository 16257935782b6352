// Animates one machine turning into another, such as the input of weight pushing into its result.
// States and arcs move to their new positions, and those in only one machine fade in or out. The
// layout names state 3 `s3`, and the arc whose `layoutId` is 3 `a3`.

import { type Signal, useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { ArcView } from "../../../js/wasm/tropiscope.js";
import type { Curve, Node, Point } from "../../messages/layout";
import { formatWeight } from "../panels/weight-units";
import { clamp } from "../widgets/clamp";
import { prefersReducedMotion } from "../widgets/display";
import type { FitTransform } from "./choose-layout";
import { interpolate, plus } from "./geometry";
import { arcPrefix, isDrawingHmm, stateLabel } from "./labels";
import type { FittedGraph } from "./layout";

/** How long the first machine is shown before it starts to change. */
const HOLD_MS = 350;
const MORPH_MS = 1100;
/** The number of line segments that approximate an arc during the animation. */
const NUM_SEGMENTS = 20;

/**
 * Returns the animation's progress, which runs from 0 to 1 each time that `cue` changes. It stays
 * at 1 if there is no cue, or if the user prefers reduced motion.
 */
export function useProgress(cue: unknown): Signal<number> {
  const progress = useSignal(1);
  useEffect(() => {
    if (cue === undefined || prefersReducedMotion.peek()) return;
    const startTime = performance.now() + HOLD_MS;
    let request = 0;
    (function advance() {
      const fraction = clamp((performance.now() - startTime) / MORPH_MS, 0, 1);
      // Smoothstep easing.
      progress.value = fraction * fraction * (3 - 2 * fraction);
      if (fraction < 1) request = requestAnimationFrame(advance);
    })();
    return () => {
      cancelAnimationFrame(request);
      progress.value = 1;
    };
  }, [cue]);
  return progress;
}

/** A detached path element, for finding points along a curve. */
const pathElement = document.createElementNS("http://www.w3.org/2000/svg", "path");

/**
 * Returns the label's centre, then points along the curve, then the arrow's tip, in viewport
 * pixels.
 */
function sampleCurve({ scale, offset }: FitTransform, { path, head, label }: Curve): Point[] {
  pathElement.setAttribute("d", path);
  const length = pathElement.getTotalLength();
  const along = Array.from({ length: NUM_SEGMENTS + 1 }, (_, i): Point => {
    const { x, y } = pathElement.getPointAtLength((length * i) / NUM_SEGMENTS);
    return [x, y];
  });
  // The arrowhead's path has the form `Mx,yL…`, and its first point is the tip.
  const tip = head.slice(1, head.indexOf("L")).split(",").map(Number) as Point;
  return [label, ...along, tip].map((point) => plus(offset, point, scale));
}

/**
 * Matches two lists by key. An item that is in only one list gets that value at both ends of the
 * animation, and an opacity of 0 at the end where it is missing.
 */
function pairByKey<T>(first: [number, T][], second: [number, T][]) {
  const [before, after] = [new Map(first), new Map(second)];
  return [...new Set([...before.keys(), ...after.keys()])].map((key) => ({
    key,
    from: (before.get(key) ?? after.get(key)) as T,
    to: (after.get(key) ?? before.get(key)) as T,
    opacities: [before.has(key) ? 1 : 0, after.has(key) ? 1 : 0] as [start: number, end: number],
  }));
}

/** Returns the arcs as polylines, keyed by `layoutId`, which is the same in both machines. */
function arcsOf(fitted: FittedGraph) {
  return fitted.graph.arcs.flatMap(
    (arc): [number, { arc: ArcView; points: Point[]; isLabelHidden: boolean }][] => {
      const curve = fitted.layout.curves[`a${arc.layoutId}`];
      const isLabelHidden = fitted.hidden.has(`a${arc.layoutId}`);
      return curve
        ? [[arc.layoutId, { arc, points: sampleCurve(fitted, curve), isLabelHidden }]]
        : [];
    },
  );
}

/** Returns the states in viewport pixels, keyed by id. */
function statesOf({ graph, layout, scale, offset, hidden }: FittedGraph) {
  return graph.states.flatMap((state): [number, Node & { name: string }][] => {
    const node = layout.nodes[`s${state.id}`];
    if (!node) return [];
    const name = hidden.has(`s${state.id}`) ? "" : stateLabel(state);
    const centre = plus(offset, node.centre, scale);
    return [[state.id, { centre, rx: node.rx * scale, ry: node.ry * scale, name }]];
  });
}

interface Props {
  from: FittedGraph;
  to: FittedGraph;
  progress: Signal<number>;
}

/** Shows the current frame of the animation, as an overlay on the graph. */
export function Morph({ from, to, progress: { value: fraction } }: Props) {
  const { arcs, states } = useMemo(
    () => ({
      arcs: pairByKey(arcsOf(from), arcsOf(to)),
      states: pairByKey(statesOf(from), statesOf(to)),
    }),
    [from.layout, to.layout, from.graph, to.graph, to.scale],
  );
  const mix = (first: number, second: number) => first + (second - first) * fraction;
  // Labels switch halfway. An interpolated weight would be a number that neither machine has.
  const isPastHalf = fraction >= 0.5;
  return (
    <svg class="morph" aria-hidden="true">
      <marker
        id="morph-head"
        viewBox="0 0 8 8"
        refX="8"
        refY="4"
        markerWidth="8"
        markerHeight="8"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0 0l8 4-8 4z" />
      </marker>
      {arcs.map(({ key, from, to, opacities }) => {
        // The first point is the label's centre.
        const [[x, y] = [0, 0], ...line] = from.points.map((point, i) =>
          interpolate(point, to.points[i] ?? point, fraction),
        );
        // The CSS class `was-<change>` colours the arc. A reweighted arc changes colour with its
        // label.
        const change = to.arc.change === "reweighted" && !isPastHalf ? "same" : to.arc.change;
        return (
          <g key={`a${key}`} class={`was-${change}`} opacity={mix(...opacities)}>
            <polyline points={line.join(" ")} marker-end="url(#morph-head)" />
            {!to.isLabelHidden && (
              <text x={x} y={y}>
                {arcPrefix(to.arc, isDrawingHmm.value)}
                {formatWeight((isPastHalf ? to : from).arc.weight)}
              </text>
            )}
          </g>
        );
      })}
      {states.map(({ key, from, to, opacities }) => {
        const [x, y] = interpolate(from.centre, to.centre, fraction);
        return (
          <g key={`s${key}`} opacity={mix(...opacities)}>
            <ellipse cx={x} cy={y} rx={mix(from.rx, to.rx)} ry={mix(from.ry, to.ry)} />
            <text x={x} y={y}>
              {(isPastHalf ? to : from).name}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
