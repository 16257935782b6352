import type { Layout } from "../../messages/layout";
import type { FigureOptions } from "../panels/exportables";
import { MARGIN } from "./arrange";

const SVG = "http://www.w3.org/2000/svg";
const SHAPE_STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray", "opacity"];
const TEXT_STYLES = [
  "fill",
  "font-family",
  "font-size",
  "font-weight",
  "text-anchor",
  "dominant-baseline",
];
const GEOMETRY = ["d", "x", "y", "cx", "cy", "rx", "ry", "width", "height"];

/** A copy that needs no style sheet, and has none of what is only there for pointing. */
function copyOf(node: Node): Node[] {
  if (!(node instanceof Element)) return [node.cloneNode()];
  if (node.matches(".halo, .flow, .unbuilt, .drawing-aid")) return [];
  const [copy, style] = [document.createElementNS(SVG, node.localName), getComputedStyle(node)];
  for (const name of GEOMETRY.filter((name) => node.hasAttribute(name)))
    copy.setAttribute(name, node.getAttribute(name) ?? "");
  for (const name of node.matches("text, tspan") ? TEXT_STYLES : SHAPE_STYLES)
    copy.setAttribute(name, style.getPropertyValue(name));
  if (node.matches("g")) copy.setAttribute("stroke", "none");
  copy.append(...[...node.childNodes].flatMap(copyOf));
  return [copy];
}

/** Every label is in it, at its usual size. The styles are read with the page's own set aside. */
function copyForExport(drawing: SVGGElement, { hasHighlights }: FigureOptions): Node[] {
  const lights = hasHighlights ? ["selected"] : ["selected", "live", "cut", "leader", "emitted"];
  const lit = lights.flatMap((light) =>
    [...drawing.querySelectorAll(`.${light}`)].map((part) => [part.classList, light] as const),
  );
  for (const [classes, light] of lit) classes.remove(light);
  drawing.classList.add("exporting");
  const copy = copyOf(drawing);
  drawing.classList.remove("exporting");
  for (const [classes, light] of lit) classes.add(light);
  return copy;
}

/** The whole graph as an SVG file, however it is panned and zoomed. */
export function standaloneSvg(
  drawing: SVGGElement,
  layout: Layout,
  options: FigureOptions,
): string {
  const [x, y] = [layout.left - MARGIN, layout.top - MARGIN];
  const [width, height] = [layout.width + 2 * MARGIN, layout.height + 2 * MARGIN];
  const element = (name: string, attributes: Record<string, string | number>) => {
    const made = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
    return made;
  };
  const svg = element("svg", {
    width,
    height,
    viewBox: `${x} ${y} ${width} ${height}`,
  });
  const fill = getComputedStyle(drawing).getPropertyValue("--paper");
  svg.append(element("rect", { x, y, width, height, fill }), ...copyForExport(drawing, options));
  // XML has no way to write most control characters.
  return new XMLSerializer().serializeToString(svg).replace(/\p{Cc}/gu, " ");
}
