// The shapes that an arc can take between states whose places are given.
import type { Curve, Point } from "../../messages/layout";
import {
  angleOf,
  type Box,
  between,
  boxAround,
  distance,
  dotAt,
  minus,
  type Outline,
  plus,
  rimAt,
  towards,
} from "./plane";

const HEAD_LENGTH = 8;
const LOOP_REACH = 40;
const LOOP_SPREAD = 9;
const ENTRY_LENGTH = 28;
const SAMPLE_SPACING = 9;

/** A cubic Bézier curve that ends at an arrow's tip. */
export interface Course {
  controls: [Point, Point, Point, Point];
  samples: Point[];
  bounds: Box;
}

export function pointOn({ controls: [a, b, c, d] }: Pick<Course, "controls">, t: number): Point {
  const middle = between(b, c, t);
  return between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t);
}

function course(...controls: Course["controls"]): Course {
  const [a, b, c, d] = controls;
  const length = distance(a, b) + distance(b, c) + distance(c, d);
  const count = Math.min(Math.ceil(length / SAMPLE_SPACING), 80) + 1;
  const samples = Array.from({ length: count + 1 }, (_, at) => pointOn({ controls }, at / count));
  return { controls, samples, bounds: boxAround(samples.map((point) => dotAt(point, 1))) };
}

/** `bend` is how far its middle lies to the right of the straight line. */
export function bowed(from: Outline, to: Outline, bend: number): Course {
  const aside = towards(angleOf(from.centre, to.centre) + Math.PI / 2);
  const pull = plus(between(from.centre, to.centre, 0.5), aside, 2 * bend);
  const [start, end] = [from, to].map((state) => rimAt(state, angleOf(state.centre, pull))) as [
    Point,
    Point,
  ];
  const control = bend === 0 ? between(start, end, 0.5) : pull;
  return course(start, between(start, control, 2 / 3), between(end, control, 2 / 3), end);
}

export function loop(state: Outline, angle: number): Course {
  const turn = LOOP_SPREAD / distance(state.centre, rimAt(state, angle));
  const [start, end] = [rimAt(state, angle - turn), rimAt(state, angle + turn)];
  const [out, back] = [towards(angle - 0.45), towards(angle + 0.45)];
  return course(start, plus(start, out, LOOP_REACH), plus(end, back, LOOP_REACH), end);
}

export function entry(state: Outline, angle: number): Course {
  const end = rimAt(state, angle);
  const start = plus(end, towards(angle), ENTRY_LENGTH);
  return course(start, between(start, end, 1 / 3), between(start, end, 2 / 3), end);
}

export function drawn({ controls: [a, b, c, tip] }: Course, label: Point): Curve {
  const base = plus(tip, towards(angleOf(tip, c)), HEAD_LENGTH);
  const [dx, dy] = minus(tip, base);
  const wing: Point = [-0.45 * dy, 0.45 * dx];
  const round = (point: Point) => point.map((value) => Number(value.toFixed(2)));
  return {
    path: `M${round(a)}C${[b, c, base].map(round).join(" ")}`,
    head: `M${round(tip)}L${round(plus(base, wing))}L${round(minus(base, wing))}z`,
    label,
  };
}
