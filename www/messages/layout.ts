// What passes between the page and the layout's worker.
export type Point = [number, number];

export interface LayoutRequest {
  dot: string;
  /** The same states, joined without labels. Only a small graph has it. */
  bareDot?: string;
}

export interface Curve {
  path: string;
  head: string;
  label: Point;
}

export interface Node {
  centre: Point;
  rx: number;
  ry: number;
}

/** State 3 is node `s3`, the arc in slot 3 is curve `a3`, and the arrow into start state 3 is `i3`. */
export interface Layout {
  left: number;
  top: number;
  width: number;
  height: number;
  nodes: Record<string, Node>;
  curves: Record<string, Curve>;
}

export interface Candidates {
  across?: Layout;
  down?: Layout;
  /** Other places for the nodes, at no particular scale. */
  spreads: Record<string, Point>[];
}

/** `failure` ends the sentence "The graph could not be laid out: …". */
export type LayoutReply = Candidates | { failure: string };
