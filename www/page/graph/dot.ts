// What Graphviz is asked to lay out.
import type { LayoutRequest } from "../../messages/layout";
import { LINE_HEIGHT, type Sketch } from "./sketch";

const POINTS_PER_INCH = 72;
/** Past these, no spreading out of its states would make a graph legible in one panel. */
const MOST_STATES_SPREAD = 24;
const MOST_ARCS_SPREAD = 48;

function blank(width: number): string {
  const size = `fixedsize="true" width="${Math.max(width, 6)}" height="${LINE_HEIGHT}"`;
  return `<<table border="0" cellpadding="0" cellspacing="0" ${size}><tr><td></td></tr></table>>`;
}

function layered({ states, arcs }: Sketch): string {
  const inches = (radius: number) => (2 * radius) / POINTS_PER_INCH;
  return [
    "digraph { nodesep=0.26; ranksep=0.22; edge [arrowsize=0.7];",
    'node [shape=ellipse, fixedsize=true, label=""];',
    // Graphviz breaks cycles from the first node it meets, so the start has to come first.
    ...states
      .filter(({ entryWidth }) => entryWidth !== undefined)
      .map(
        ({ id, entryWidth }) =>
          `i${id} [shape=point, width=0.01, height=0.01]; i${id} -> s${id} [id=i${id}${entryWidth ? `, label=${blank(entryWidth)}` : ""}];`,
      ),
    ...states.map(
      ({ id, rx, ry, isBox }) =>
        `s${id} [width=${inches(rx)}, height=${inches(ry)}${isBox ? ", shape=box" : ""}];`,
    ),
    ...arcs.map(
      ({ source, target, slot, width, isShortcut }) =>
        `s${source} -> s${target} [id=a${slot}${isShortcut ? ", constraint=false" : ""}, label=${blank(width)}];`,
    ),
    "}",
  ].join("\n");
}

function bare({ states, arcs }: Sketch): string {
  const links = arcs.filter(({ source, target }) => source !== target);
  return [
    'strict graph { node [label=""];',
    ...states.map(({ id }) => `s${id};`),
    ...links.map(({ source, target }) => `s${source} -- s${target};`),
    "}",
  ].join("\n");
}

export function requestFor(sketch: Sketch): LayoutRequest {
  const { states, arcs } = sketch;
  const isSmall = states.length <= MOST_STATES_SPREAD && arcs.length <= MOST_ARCS_SPREAD;
  return { dot: layered(sketch), bareDot: isSmall ? bare(sketch) : undefined };
}
