// The worker that lays out graphs with Graphviz, so that a slow layout does not block the page. It
// takes DOT text and returns several candidate layouts, whose arcs are SVG path data.
import { instance } from "@viz-js/viz";
import type {
  Curve,
  Layout,
  LayoutCandidates,
  LayoutReply,
  LayoutRequest,
  Point,
} from "../messages/layout";

/** The parts of Graphviz's "json0" output that are used here. */
interface GraphvizOutput {
  /** The bounding box, as "x0,y0,x1,y1". */
  bb: string;
  /** The nodes. */
  objects?: { name: string; pos: string; width: string; height: string }[];
  /** The edges. `lp` is the position of the label. */
  edges?: { id: string; pos: string; lp?: string }[];
}

/** Graphviz gives a node's size in inches, and everything else in points. */
const POINTS_PER_INCH = 72;
/** Half the width of an arrowhead, as a fraction of its length. */
const ARROWHEAD_HALF_WIDTH = 0.45;

const graphviz = instance();

/** Converts Graphviz's output to a `Layout`, flipping the y axis so that it points down. */
function toLayout({ bb, objects = [], edges = [] }: GraphvizOutput): Layout {
  const [, , width = 0, height = 0] = bb.split(",").map(Number);
  const parsePoint = (text: string): Point => {
    // A point is written "x,y", and an arrow's tip "e,x,y".
    const [x = 0, y = 0] = text.split(",").slice(-2).map(Number);
    return [x, height - y];
  };
  const parseCurve = (pos: string, labelPos?: string): Curve => {
    // `pos` lists the arrow's tip, and then the control points of a Bézier spline.
    const [tip = [0, 0], first = [0, 0], ...rest] = pos.split(" ").map(parsePoint);
    // The arrowhead is a triangle whose base is centred on the spline's end, (x, y).
    const [x, y] = rest.at(-1) ?? first;
    const dx = (tip[0] - x) * ARROWHEAD_HALF_WIDTH;
    const dy = (tip[1] - y) * ARROWHEAD_HALF_WIDTH;
    return {
      path: `M${first}C${rest.join(" ")}`,
      head: `M${tip}L${x - dy},${y + dx}L${x + dy},${y - dx}z`,
      label: labelPos ? parsePoint(labelPos) : first,
    };
  };
  const nodes = objects.map(({ name, pos, ...size }) => {
    const rx = (Number(size.width) * POINTS_PER_INCH) / 2;
    const ry = (Number(size.height) * POINTS_PER_INCH) / 2;
    return [name, { centre: parsePoint(pos), rx, ry }];
  });
  const curves = edges.map(({ id, pos, lp }) => [id, parseCurve(pos, lp)]);
  return {
    left: 0,
    top: 0,
    width,
    height,
    nodes: Object.fromEntries(nodes),
    curves: Object.fromEntries(curves),
  };
}

/**
 * Returns two layered layouts, and for a small graph also a spring layout ("neato") and a circular
 * one ("circo").
 */
async function layOut({ dot, unlabelledDot }: LayoutRequest): Promise<LayoutCandidates> {
  const viz = await graphviz;
  const render = (text: string, engine: string, rankdir = "LR"): GraphvizOutput =>
    JSON.parse(viz.renderString(text, { format: "json0", engine, graphAttributes: { rankdir } }));
  const nodeCentres = (engine: string, text: string) => {
    const { nodes } = toLayout({ ...render(text, engine), edges: [] });
    return Object.fromEntries(Object.entries(nodes).map(([name, { centre }]) => [name, centre]));
  };
  return {
    leftToRight: toLayout(render(dot, "dot")),
    topToBottom: toLayout(render(dot, "dot", "TB")),
    freePlacements: unlabelledDot
      ? ["neato", "circo"].map((engine) => nodeCentres(engine, unlabelledDot))
      : [],
  };
}

self.onmessage = async ({ data }: MessageEvent<LayoutRequest>) => {
  const toFailure = (error: unknown) => ({ failure: `Graphviz stopped with ${error}` });
  self.postMessage((await layOut(data).catch(toFailure)) satisfies LayoutReply);
};
