// One machine turning into another: states glide, weights change, and arcs come and go.
import { type Signal, useSignal } from "@preact/signals";
import { useEffect, useMemo } from "preact/hooks";
import type { ArcView, GraphView } from "../../../js/wasm/tropiscope.js";
import type { Curve, Layout, Node, Point } from "../../messages/layout";
import { weightText } from "../panels/weight-units";
import { prefersStillness } from "../widgets/display";
import type { Framing } from "./arrange";
import { arcPrefix, isDrawingHmm, stateLabel } from "./labels";
import { between, plus } from "./plane";

const HOLD_MS = 350;
const MORPH_MS = 1100;
const SAMPLES = 20;

export interface Picture extends Framing {
  graph: GraphView;
  layout: Layout;
  hidden: Set<string>;
}

/** From 0 to 1, anew whenever `cue` changes. Without a cue it rests at 1. */
export function useProgress(cue: unknown): Signal<number> {
  const progress = useSignal(1);
  useEffect(() => {
    if (cue === undefined || prefersStillness.peek()) return;
    const began = performance.now() + HOLD_MS;
    let request = 0;
    (function advance() {
      const share = Math.max(0, Math.min((performance.now() - began) / MORPH_MS, 1));
      progress.value = share * share * (3 - 2 * share);
      if (share < 1) request = requestAnimationFrame(advance);
    })();
    return () => {
      cancelAnimationFrame(request);
      progress.value = 1;
    };
  }, [cue]);
  return progress;
}

const ruler = document.createElementNS("http://www.w3.org/2000/svg", "path");

/** In the panel's pixels: its label, and then points along it to its tip. */
function traced({ fit, corner }: Framing, { path, head, label }: Curve): Point[] {
  ruler.setAttribute("d", path);
  const length = ruler.getTotalLength();
  const along = Array.from({ length: SAMPLES + 1 }, (_, at): Point => {
    const { x, y } = ruler.getPointAtLength((length * at) / SAMPLES);
    return [x, y];
  });
  const tip = head.slice(1, head.indexOf("L")).split(",").map(Number) as Point;
  return [label, ...along, tip].map((point) => plus(corner, point, fit));
}

/** Each thing in either picture, as it is in the first and in the second. */
function paired<T>(first: [number, T][], second: [number, T][]) {
  const [old, fresh] = [new Map(first), new Map(second)];
  return [...new Set([...old.keys(), ...fresh.keys()])].map((key) => ({
    key,
    from: (old.get(key) ?? fresh.get(key)) as T,
    to: (fresh.get(key) ?? old.get(key)) as T,
    opacities: [Number(old.has(key)), Number(fresh.has(key))] as Point,
  }));
}

function arcsOf(picture: Picture): [number, { arc: ArcView; points: Point[]; isQuiet: boolean }][] {
  return picture.graph.arcs.flatMap((arc) => {
    const [curve, isQuiet] = [
      picture.layout.curves[`a${arc.slot}`],
      picture.hidden.has(`a${arc.slot}`),
    ];
    return curve ? [[arc.slot, { arc, points: traced(picture, curve), isQuiet }]] : [];
  });
}

function statesOf({ graph, layout, fit, corner, hidden }: Picture) {
  return graph.states.flatMap((state): [number, Node & { name: string }][] => {
    const node = layout.nodes[`s${state.id}`];
    if (!node) return [];
    const name = hidden.has(`s${state.id}`) ? "" : stateLabel(state);
    const centre = plus(corner, node.centre, fit);
    return [[state.id, { centre, rx: node.rx * fit, ry: node.ry * fit, name }]];
  });
}

interface Props {
  from: Picture;
  to: Picture;
  progress: Signal<number>;
}

export function Morph({ from, to, progress: { value: share } }: Props) {
  const { arcs, states } = useMemo(
    () => ({
      arcs: paired(arcsOf(from), arcsOf(to)),
      states: paired(statesOf(from), statesOf(to)),
    }),
    [from.layout, to.layout, from.graph, to.graph, to.fit],
  );
  const mix = (first: number, second: number) => first + (second - first) * share;
  // A weight that ran from one value to the other would show numbers that neither machine has.
  const isPastHalf = share >= 0.5;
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
        const [[x, y] = [0, 0], ...line] = from.points.map((point, at) =>
          between(point, to.points[at] ?? point, share),
        );
        const change = to.arc.change === "reweighted" && !isPastHalf ? "same" : to.arc.change;
        return (
          <g key={`a${key}`} class={`was-${change}`} opacity={mix(...opacities)}>
            <polyline points={line.join(" ")} marker-end="url(#morph-head)" />
            {!to.isQuiet && (
              <text x={x} y={y}>
                {arcPrefix(to.arc, isDrawingHmm.value)}
                {weightText((isPastHalf ? to : from).arc.weight)}
              </text>
            )}
          </g>
        );
      })}
      {states.map(({ key, from, to, opacities }) => {
        const [x, y] = between(from.centre, to.centre, share);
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
