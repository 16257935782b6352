// What Graphviz is asked to lay out. It gets boxes of the right size, and never the user's text.
import type { ArcView, GraphView } from "../../../js/wasm/tropiscope.js";
import { short } from "../../wasm/tropiscope.js";
import { arcPrefix, initialLabel, noteLabel, stateLabel } from "./labels";

const POINTS_PER_INCH = 72;
/** Notes change from step to step, and the layout must not. */
const NOTE_WIDTH = 46;
const ruler = document.createElement("canvas").getContext("2d");

/** In steps, so that a small edit leaves the layout as it was. */
function widthOf(text: string, size: number): number {
  if (ruler) ruler.font = `600 ${size}px Greek, "Inter Variable", sans-serif`;
  return Math.ceil((ruler?.measureText(text).width ?? text.length * size * 0.6) / 6) * 6;
}

function blank(width: number): string {
  const size = `fixedsize="true" width="${Math.max(width, 6)}" height="15"`;
  return `<<table border="0" cellpadding="0" cellspacing="0" ${size}><tr><td></td></tr></table>>`;
}

function widest<Key>(entries: [Key, number][]): Map<Key, number> {
  const widths = new Map<Key, number>();
  for (const [key, width] of entries) widths.set(key, Math.max(width, widths.get(key) ?? 0));
  return widths;
}

/** One layout with room for everything in any of the graphs, so that they can be compared. */
export function dotFor(graphs: GraphView[], isHmm: boolean, hasNotes: boolean): string {
  const states = graphs.flatMap((graph) => graph.states);
  const height = hasNotes || states.some((state) => noteLabel(state) !== "") ? 48 : 34;
  const starts = widest(
    states
      .filter((state) => state.initial !== undefined)
      .map((state) => [state.id, widthOf(initialLabel(state), 13)]),
  );
  const nodes = widest(
    states.map((state) => [
      state.id,
      Math.max(
        widthOf(stateLabel(state), 15),
        hasNotes ? NOTE_WIDTH : widthOf(noteLabel(state), 12),
      ) + 18,
    ]),
  );
  // New arcs among old states would stretch the picture that the user already knows.
  const isOld = (id: number) => graphs[0]?.states.some((state) => state.id === id);
  const isShortcut = (arc: ArcView) => arc.change === "added" && isOld(arc.source);
  const arcs = widest(
    graphs.flatMap((graph) =>
      graph.arcs.map((arc): [string, number] => [
        `s${arc.source} -> s${arc.target} [id=a${arc.slot}${isShortcut(arc) ? ", constraint=false" : ""}`,
        widthOf(arcPrefix(arc, isHmm) + short(arc.weight), 13),
      ]),
    ),
  );
  return [
    "digraph { nodesep=0.26; ranksep=0.22; edge [arrowsize=0.7];",
    `node [shape=ellipse, fixedsize=true, label="", height=${height / POINTS_PER_INCH}];`,
    // Graphviz breaks cycles from the first node it meets, so the start has to come first.
    ...[...starts].map(
      ([id, width]) =>
        `i${id} [shape=point, width=0.01, height=0.01]; i${id} -> s${id} [id=i${id}${width ? `, label=${blank(width)}` : ""}];`,
    ),
    ...[...nodes].map(
      ([id, width]) => `s${id} [width=${Math.max(width, height) / POINTS_PER_INCH}];`,
    ),
    ...[...arcs].map(([arc, width]) => `${arc}, label=${blank(width)}];`),
    "}",
  ].join("\n");
}
