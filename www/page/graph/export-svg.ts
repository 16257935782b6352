// Exports a drawn graph as a standalone SVG file. It copies the page's SVG elements and writes
// their computed styles into attributes, so that the file needs no style sheet.
import type { Layout } from "../../messages/layout";
import type { FigureOptions } from "../panels/exportables";
import { MARGIN } from "./choose-layout";

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const SHAPE_STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity"];
const TEXT_STYLES = [
  "fill",
  "font-family",
  "font-size",
  "font-weight",
  "text-anchor",
  "dominant-baseline",
];
/** The attributes that are copied unchanged. */
const GEOMETRY_ATTRIBUTES = ["d", "x", "y", "cx", "cy", "rx", "ry", "width", "height"];

/**
 * Returns a copy of the node with its styles as attributes. It leaves out hover halos, animations,
 * editing handles and the parts that a walkthrough has not built yet.
 */
function copyWithStyles(node: Node): Node[] {
  if (!(node instanceof Element)) return [node.cloneNode()];
  if (node.matches(".halo, .flow, .unbuilt, .drawing-aid")) return [];
  const copy = document.createElementNS(SVG_NAMESPACE, node.localName);
  const style = getComputedStyle(node);
  for (const name of GEOMETRY_ATTRIBUTES.filter((name) => node.hasAttribute(name)))
    copy.setAttribute(name, node.getAttribute(name) ?? "");
  for (const name of node.matches("text, tspan") ? TEXT_STYLES : SHAPE_STYLES)
    copy.setAttribute(name, style.getPropertyValue(name));
  if (node.matches("g")) copy.setAttribute("stroke", "none");
  copy.append(...[...node.childNodes].flatMap(copyWithStyles));
  return [copy];
}

/**
 * Returns a copy of the drawing with every label visible and at its usual size, which is what the
 * class `exporting` does. To read the right styles, it briefly changes the classes of the page's
 * own drawing.
 */
function copyForExport(drawing: SVGGElement, { hasHighlights }: FigureOptions): Node[] {
  // `selected` marks the drawing editor's selection. The others mark the current frame: `live` a
  // survivor, `cut` a pruned state, `leader` the best path, and `emitted` an HMM's observation.
  const classesToOmit = hasHighlights
    ? ["selected"]
    : ["selected", "live", "cut", "leader", "emitted"];
  const removals = classesToOmit.flatMap((className) =>
    [...drawing.querySelectorAll(`.${className}`)].map(
      (part) => [part.classList, className] as const,
    ),
  );
  for (const [classes, className] of removals) classes.remove(className);
  drawing.classList.add("exporting");
  const copy = copyWithStyles(drawing);
  drawing.classList.remove("exporting");
  for (const [classes, className] of removals) classes.add(className);
  return copy;
}

/** Returns the whole graph as the text of an SVG file, whatever its pan and zoom. */
export function standaloneSvg(
  drawing: SVGGElement,
  layout: Layout,
  options: FigureOptions,
): string {
  const [x, y] = [layout.left - MARGIN, layout.top - MARGIN];
  const [width, height] = [layout.width + 2 * MARGIN, layout.height + 2 * MARGIN];
  const createElement = (name: string, attributes: Record<string, string | number>) => {
    const created = document.createElementNS(SVG_NAMESPACE, name);
    for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, String(value));
    return created;
  };
  const svg = createElement("svg", {
    width,
    height,
    viewBox: `${x} ${y} ${width} ${height}`,
  });
  // `--paper` is the theme's background colour.
  const fill = getComputedStyle(drawing).getPropertyValue("--paper");
  svg.append(
    createElement("rect", { x, y, width, height, fill }),
    ...copyForExport(drawing, options),
  );
  // XML has no way to write most control characters.
  return new XMLSerializer().serializeToString(svg).replace(/\p{Cc}/gu, " ");
}
