import type { Layout } from "../../messages/layout";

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
const GEOMETRY = ["d", "x", "y", "cx", "cy", "rx", "ry"];

/** A copy that needs no style sheet, and has none of what is only there for pointing. */
function copyOf(node: Node): Node[] {
  if (!(node instanceof Element)) return [node.cloneNode()];
  if (node.matches(".halo, .flow, .unbuilt")) return [];
  const [copy, style] = [document.createElementNS(SVG, node.localName), getComputedStyle(node)];
  for (const name of GEOMETRY.filter((name) => node.hasAttribute(name)))
    copy.setAttribute(name, node.getAttribute(name) ?? "");
  for (const name of node.matches("text, tspan") ? TEXT_STYLES : SHAPE_STYLES)
    copy.setAttribute(name, style.getPropertyValue(name));
  if (node.matches("g")) copy.setAttribute("stroke", "none");
  copy.append(...[...node.childNodes].flatMap(copyOf));
  return [copy];
}

/** The whole graph as an SVG file, however it is panned and zoomed. */
export function standaloneSvg(drawing: SVGGElement, layout: Layout, margin: number): string {
  const [width, height] = [layout.width + 2 * margin, layout.height + 2 * margin];
  const element = (name: string, attributes: Record<string, string | number>) => {
    const made = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
    return made;
  };
  const svg = element("svg", {
    width,
    height,
    viewBox: `${-margin} ${-margin} ${width} ${height}`,
  });
  const fill = getComputedStyle(drawing).getPropertyValue("--paper");
  svg.append(element("rect", { x: -margin, y: -margin, width, height, fill }), ...copyOf(drawing));
  // XML has no way to write most control characters.
  return new XMLSerializer().serializeToString(svg).replace(/\p{Cc}/gu, " ");
}
