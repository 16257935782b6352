// Builds the Bézier curves for arcs, self-loops and start arrows, for `routing.ts` to choose among.
// Lengths are in layout units, which are pixels at scale 1.
import type { Curve, Point } from "../../messages/layout";
import {
  angleOf,
  type Box,
  boundingBox,
  distance,
  interpolate,
  minus,
  type Outline,
  plus,
  pointOnOutline,
  squareAround,
  unitVector,
} from "./geometry";

/** The length of an arrowhead. */
const HEAD_LENGTH = 8;
/** How far a self-loop's control points lie from its state. */
const LOOP_REACH = 40;
/** Half the distance between the two ends of a self-loop. */
const LOOP_SPREAD = 9;
const START_ARROW_LENGTH = 28;
/** The approximate distance between a curve's sample points. */
const SAMPLE_SPACING = 9;
/** A limit on the samples of a long curve, which keeps the collision tests quick. */
const MAX_SAMPLE_STEPS = 80;
/** The angle in radians by which each side of a self-loop leans outwards. */
const LOOP_FLARE = 0.45;
/** Half the width of an arrowhead, as a fraction of its length. */
const HEAD_HALF_WIDTH = 0.45;

/** A cubic Bézier curve that ends at an arrow's tip. */
export interface Bezier {
  controls: [Point, Point, Point, Point];
  /** Points along the curve, which stand in for it in collision tests. */
  samples: Point[];
  bounds: Box;
}

/** Returns the curve's point at the parameter t, from 0 to 1, by de Casteljau's algorithm. */
export function pointOn({ controls: [a, b, c, d] }: Pick<Bezier, "controls">, t: number): Point {
  const middle = interpolate(b, c, t);
  return interpolate(
    interpolate(interpolate(a, b, t), middle, t),
    interpolate(middle, interpolate(c, d, t), t),
    t,
  );
}

/** Returns the curve with these control points, with its samples and bounding box. */
function makeBezier(...controls: Bezier["controls"]): Bezier {
  const [a, b, c, d] = controls;
  const length = distance(a, b) + distance(b, c) + distance(c, d);
  const count = Math.min(Math.ceil(length / SAMPLE_SPACING), MAX_SAMPLE_STEPS) + 1;
  const samples = Array.from({ length: count + 1 }, (_, i) => pointOn({ controls }, i / count));
  return { controls, samples, bounds: boundingBox(samples.map((point) => squareAround(point, 1))) };
}

/**
 * Returns a curve from one state to another, whose middle lies `bend` to the right of the straight
 * line.
 */
export function bentCurve(from: Outline, to: Outline, bend: number): Bezier {
  const normal = unitVector(angleOf(from.centre, to.centre) + Math.PI / 2);
  // A quadratic curve's middle lies halfway to its control point, hence the factor 2.
  const pull = plus(interpolate(from.centre, to.centre, 0.5), normal, 2 * bend);
  const [start, end] = [from, to].map((state) =>
    pointOnOutline(state, angleOf(state.centre, pull)),
  ) as [Point, Point];
  // The curve is quadratic. The factor 2/3 converts its one control point to a cubic's two.
  const control = bend === 0 ? interpolate(start, end, 0.5) : pull;
  return makeBezier(
    start,
    interpolate(start, control, 2 / 3),
    interpolate(end, control, 2 / 3),
    end,
  );
}

/** Returns a self-loop that points away from the state at this angle. */
export function loopCurve(state: Outline, angle: number): Bezier {
  // Half the angle between the loop's two ends, seen from the state's centre.
  const halfAngle = LOOP_SPREAD / distance(state.centre, pointOnOutline(state, angle));
  const [start, end] = [
    pointOnOutline(state, angle - halfAngle),
    pointOnOutline(state, angle + halfAngle),
  ];
  const [out, back] = [unitVector(angle - LOOP_FLARE), unitVector(angle + LOOP_FLARE)];
  return makeBezier(start, plus(start, out, LOOP_REACH), plus(end, back, LOOP_REACH), end);
}

/**
 * Returns the straight arrow that marks a start state. Its tail lies at this angle from the state.
 */
export function startArrowCurve(state: Outline, angle: number): Bezier {
  const end = pointOnOutline(state, angle);
  const start = plus(end, unitVector(angle), START_ARROW_LENGTH);
  return makeBezier(start, interpolate(start, end, 1 / 3), interpolate(start, end, 2 / 3), end);
}

/** Returns the SVG paths of the curve's shaft and arrowhead. `label` is the centre of its label. */
export function toArrow({ controls: [a, b, c, tip] }: Bezier, label: Point): Curve {
  const base = plus(tip, unitVector(angleOf(tip, c)), HEAD_LENGTH);
  const [dx, dy] = minus(tip, base);
  const wing: Point = [-HEAD_HALF_WIDTH * dy, HEAD_HALF_WIDTH * dx];
  const round = (point: Point) => point.map((value) => Number(value.toFixed(2)));
  return {
    path: `M${round(a)}C${[b, c, base].map(round).join(" ")}`,
    head: `M${round(tip)}L${round(plus(base, wing))}L${round(minus(base, wing))}z`,
    label,
  };
}
