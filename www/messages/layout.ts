// What passes between the page and the layout's worker.
export type Point = [number, number];

export interface LayoutRequest {
  dot: string;
  /** The usual size of the panel. */
  room: Point;
}

export interface Curve {
  path: string;
  head: string;
  label: Point;
}

/** State 3 is node `s3`, the arc in slot 3 is curve `a3`, and the arrow into start state 3 is `i3`. */
export interface Layout {
  width: number;
  height: number;
  nodes: Record<string, { centre: Point; rx: number; ry: number }>;
  curves: Record<string, Curve>;
}

/** `failure` ends the sentence "The graph could not be laid out: …". */
export type LayoutReply = Layout | { failure: string };
