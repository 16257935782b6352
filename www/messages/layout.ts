// The messages between the page and the worker that lays out graphs with Graphviz. Coordinates are
// in points, with y increasing downwards.

/** An x and a y coordinate. */
export type Point = [number, number];

export interface LayoutRequest {
  /** The graph in Graphviz's DOT language. */
  dot: string;
  /**
   * The same graph without labels, directions or self-loops, for the layouts that only place nodes.
   * It is sent only for a small graph.
   */
  unlabelledDot?: string;
}

/** The shape of an arc. */
export interface Curve {
  /** The arc's line, as SVG path data. */
  path: string;
  /** The arrowhead, as SVG path data. */
  head: string;
  /** The centre of the arc's label. */
  label: Point;
}

/** The ellipse of a state, with its horizontal and vertical radii. */
export interface Node {
  centre: Point;
  rx: number;
  ry: number;
}

/**
 * A graph's bounding box and shapes. State 3 is the node `s3`, the arc whose `layoutId` is 3
 * is the curve `a3`, and the arrow into start state 3 is the curve `i3`.
 */
export interface Layout {
  left: number;
  top: number;
  width: number;
  height: number;
  nodes: Record<string, Node>;
  curves: Record<string, Curve>;
}

/** Several layouts of one graph, from which the page picks the most legible. */
export interface LayoutCandidates {
  /** The layered layout that runs from left to right. */
  leftToRight?: Layout;
  /** The layered layout that runs from top to bottom. */
  topToBottom?: Layout;
  /** The nodes' centres in layouts that are not layered, each at an arbitrary scale. */
  freePlacements: Record<string, Point>[];
}

/** The worker's answer. `failure` completes the sentence "The graph could not be laid out: …". */
export type LayoutReply = LayoutCandidates | { failure: string };
