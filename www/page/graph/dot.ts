// Writes a measured graph in Graphviz's DOT language, for the layout worker. The DOT text holds
// only sizes and no label text, so nothing has to be escaped. In it, state 3 is the node `s3`, the
// arc whose `layoutId` is 3 is the edge `a3`, and the arrow into start state 3 is `i3`.
import type { LayoutRequest } from "../../messages/layout";
import { type GraphSizes, LINE_HEIGHT } from "./measure";

const POINTS_PER_INCH = 72;
/**
 * The largest graph that also gets non-layered layouts (neato and circo). No placement of a larger
 * graph's states would make it legible in one panel.
 */
const MAX_UNLAYERED_STATES = 24;
const MAX_UNLAYERED_ARCS = 48;

/** Returns an empty HTML label, which makes Graphviz reserve this width for the real one. */
function placeholderLabel(labelWidth: number): string {
  const size = `fixedsize="true" width="${Math.max(labelWidth, 6)}" height="${LINE_HEIGHT}"`;
  return `<<table border="0" cellpadding="0" cellspacing="0" ${size}><tr><td></td></tr></table>>`;
}

/** Returns the graph for `dot`, Graphviz's layered layout engine. */
function layeredDot({ states, arcs }: GraphSizes): string {
  const inches = (radius: number) => (2 * radius) / POINTS_PER_INCH;
  return [
    "digraph { nodesep=0.26; ranksep=0.22; edge [arrowsize=0.7];",
    'node [shape=ellipse, fixedsize=true, label=""];',
    // Graphviz breaks cycles from the first node it meets, so the start has to come first.
    ...states
      .filter(({ startLabelWidth }) => startLabelWidth !== undefined)
      .map(
        ({ id, startLabelWidth }) =>
          `i${id} [shape=point, width=0.01, height=0.01]; i${id} -> s${id} [id=i${id}${startLabelWidth ? `, label=${placeholderLabel(startLabelWidth)}` : ""}];`,
      ),
    ...states.map(
      ({ id, rx, ry, isBox }) =>
        `s${id} [width=${inches(rx)}, height=${inches(ry)}${isBox ? ", shape=box" : ""}];`,
    ),
    // With `constraint=false`, an edge has no say in which layers its states go to.
    ...arcs.map(
      ({ source, target, layoutId, labelWidth, isShortcut }) =>
        `s${source} -> s${target} [id=a${layoutId}${isShortcut ? ", constraint=false" : ""}, label=${placeholderLabel(labelWidth)}];`,
    ),
    "}",
  ].join("\n");
}

/**
 * Returns the graph without directions, labels or self-loops, for engines that only place states.
 */
function undirectedDot({ states, arcs }: GraphSizes): string {
  const links = arcs.filter(({ source, target }) => source !== target);
  return [
    'strict graph { node [label=""];',
    ...states.map(({ id }) => `s${id};`),
    ...links.map(({ source, target }) => `s${source} -- s${target};`),
    "}",
  ].join("\n");
}

/**
 * Returns the DOT texts for the layout worker. Only a small graph gets the second, undirected one.
 */
export function makeLayoutRequest(sizes: GraphSizes): LayoutRequest {
  const { states, arcs } = sizes;
  const isSmall = states.length <= MAX_UNLAYERED_STATES && arcs.length <= MAX_UNLAYERED_ARCS;
  return { dot: layeredDot(sizes), unlabelledDot: isSmall ? undirectedDot(sizes) : undefined };
}
