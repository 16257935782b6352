// Points, boxes and the outlines of states.
import type { Node, Point } from "../../messages/layout";

/** A box, by its centre and half of each side. */
export type Box = Node;

export interface Outline extends Node {
  isBox: boolean;
}

export const plus = (a: Point, b: Point, times = 1): Point => [
  a[0] + times * b[0],
  a[1] + times * b[1],
];
export const minus = (a: Point, b: Point): Point => plus(a, b, -1);
export const between = (a: Point, b: Point, share: number): Point => plus(a, minus(b, a), share);
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const towards = (angle: number): Point => [Math.cos(angle), Math.sin(angle)];
export const angleOf = (from: Point, to: Point): number =>
  Math.atan2(to[1] - from[1], to[0] - from[0]);

export function meet(a: Box, b: Box): boolean {
  return (
    Math.abs(a.centre[0] - b.centre[0]) < a.rx + b.rx &&
    Math.abs(a.centre[1] - b.centre[1]) < a.ry + b.ry
  );
}

export function holds({ centre, rx, ry }: Box, [x, y]: Point): boolean {
  return Math.abs(x - centre[0]) < rx && Math.abs(y - centre[1]) < ry;
}

export function touches(outline: Outline, box: Box): boolean {
  if (!meet(outline, box)) return false;
  const [dx, dy] = minus(box.centre, outline.centre);
  const [gapX, gapY] = [Math.max(Math.abs(dx) - box.rx, 0), Math.max(Math.abs(dy) - box.ry, 0)];
  return outline.isBox || Math.hypot(gapX / outline.rx, gapY / outline.ry) < 1;
}

export function rimAt({ centre, rx, ry, isBox }: Outline, angle: number): Point {
  const [x, y] = [Math.abs(Math.cos(angle)) / rx, Math.abs(Math.sin(angle)) / ry];
  return plus(centre, towards(angle), 1 / (isBox ? Math.max(x, y) : Math.hypot(x, y)));
}

export function boxAround(boxes: Box[]): Box {
  const range = (axis: 0 | 1, radius: "rx" | "ry") => {
    const ends = boxes.flatMap((box) =>
      [-1, 1].map((side) => box.centre[axis] + side * box[radius]),
    );
    return ends.length > 0 ? ([Math.min(...ends), Math.max(...ends)] as const) : ([0, 0] as const);
  };
  const [[left, right], [top, bottom]] = [range(0, "rx"), range(1, "ry")];
  return {
    centre: [(left + right) / 2, (top + bottom) / 2],
    rx: (right - left) / 2,
    ry: (bottom - top) / 2,
  };
}

export function dotAt(centre: Point, radius = 0): Box {
  return { centre, rx: radius, ry: radius };
}
