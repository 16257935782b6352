import { instance } from "@viz-js/viz";
import type {
  Candidates,
  Curve,
  Layout,
  LayoutReply,
  LayoutRequest,
  Point,
} from "../messages/layout";

interface Drawn {
  bb: string;
  objects?: { name: string; pos: string; width: string; height: string }[];
  edges?: { id: string; pos: string; lp?: string }[];
}

const graphviz = instance();

/** Graphviz's y runs up, and its sizes are in inches. */
function convert({ bb, objects = [], edges = [] }: Drawn): Layout {
  const [, , width = 0, height = 0] = bb.split(",").map(Number);
  const point = (text: string): Point => {
    const [x = 0, y = 0] = text.split(",").slice(-2).map(Number);
    return [x, height - y];
  };
  const curve = (pos: string, label?: string): Curve => {
    const [tip = [0, 0], first = [0, 0], ...rest] = pos.split(" ").map(point);
    const [x, y] = rest.at(-1) ?? first;
    const [dx, dy] = [(tip[0] - x) * 0.45, (tip[1] - y) * 0.45];
    return {
      path: `M${first}C${rest.join(" ")}`,
      head: `M${tip}L${x - dy},${y + dx}L${x + dy},${y - dx}z`,
      label: label ? point(label) : first,
    };
  };
  const nodes = objects.map(({ name, pos, ...size }) => {
    return [
      name,
      { centre: point(pos), rx: Number(size.width) * 36, ry: Number(size.height) * 36 },
    ];
  });
  const curves = edges.map(({ id, pos, lp }) => [id, curve(pos, lp)]);
  return {
    left: 0,
    top: 0,
    width,
    height,
    nodes: Object.fromEntries(nodes),
    curves: Object.fromEntries(curves),
  };
}

async function layOut({ dot, bareDot }: LayoutRequest): Promise<Candidates> {
  const viz = await graphviz;
  const render = (text: string, engine: string, rankdir = "LR"): Drawn =>
    JSON.parse(viz.renderString(text, { format: "json0", engine, graphAttributes: { rankdir } }));
  const placesBy = (engine: string, text: string) => {
    const { nodes } = convert({ ...render(text, engine), edges: [] });
    return Object.fromEntries(Object.entries(nodes).map(([name, { centre }]) => [name, centre]));
  };
  return {
    across: convert(render(dot, "dot")),
    down: convert(render(dot, "dot", "TB")),
    spreads: bareDot ? ["neato", "circo"].map((engine) => placesBy(engine, bareDot)) : [],
  };
}

self.onmessage = async ({ data }: MessageEvent<LayoutRequest>) => {
  const failed = (error: unknown) => ({ failure: `Graphviz stopped with ${error}` });
  self.postMessage((await layOut(data).catch(failed)) satisfies LayoutReply);
};
