// Plane geometry for graph layouts: points, axis-aligned boxes and the outlines of states. As in
// SVG, y points down, so angles (in radians) run clockwise from the right.
import type { Node, Point } from "../../messages/layout";

/** An axis-aligned box, given by its centre, half its width (`rx`) and half its height (`ry`). */
export type Box = Node;

/** The outline of a state: the box itself if `isBox`, and otherwise the ellipse inside it. */
export interface Outline extends Node {
  isBox: boolean;
}

/** Returns a + times · b. */
export const plus = (a: Point, b: Point, times = 1): Point => [
  a[0] + times * b[0],
  a[1] + times * b[1],
];
export const minus = (a: Point, b: Point): Point => plus(a, b, -1);
/** Returns the point that lies `fraction` of the way from a to b. */
export const interpolate = (a: Point, b: Point, fraction: number): Point =>
  plus(a, minus(b, a), fraction);
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const unitVector = (angle: number): Point => [Math.cos(angle), Math.sin(angle)];
/** Returns the direction in which `to` lies, seen from `from`. */
export const angleOf = (from: Point, to: Point): number =>
  Math.atan2(to[1] - from[1], to[0] - from[0]);

export function boxesOverlap(a: Box, b: Box): boolean {
  return (
    Math.abs(a.centre[0] - b.centre[0]) < a.rx + b.rx &&
    Math.abs(a.centre[1] - b.centre[1]) < a.ry + b.ry
  );
}

export function boxContains({ centre, rx, ry }: Box, [x, y]: Point): boolean {
  return Math.abs(x - centre[0]) < rx && Math.abs(y - centre[1]) < ry;
}

/** Returns whether the box overlaps the area inside the outline. */
export function overlapsOutline(outline: Outline, box: Box): boolean {
  if (!boxesOverlap(outline, box)) return false;
  const [dx, dy] = minus(box.centre, outline.centre);
  // The box overlaps an ellipse if its nearest point to the ellipse's centre lies inside.
  const [gapX, gapY] = [Math.max(Math.abs(dx) - box.rx, 0), Math.max(Math.abs(dy) - box.ry, 0)];
  return outline.isBox || Math.hypot(gapX / outline.rx, gapY / outline.ry) < 1;
}

/** Returns the point where a ray from the centre at this angle crosses the outline. */
export function pointOnOutline({ centre, rx, ry, isBox }: Outline, angle: number): Point {
  const [x, y] = [Math.abs(Math.cos(angle)) / rx, Math.abs(Math.sin(angle)) / ry];
  return plus(centre, unitVector(angle), 1 / (isBox ? Math.max(x, y) : Math.hypot(x, y)));
}

/**
 * Returns the smallest box that contains all the boxes, or a point at the origin if there are none.
 */
export function boundingBox(boxes: Box[]): Box {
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

/** Returns the square that reaches `radius` from the centre on each side. */
export function squareAround(centre: Point, radius = 0): Box {
  return { centre, rx: radius, ry: radius };
}
