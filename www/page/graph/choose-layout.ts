// Chooses the most legible of a graph's candidate layouts for the size of its panel (the viewport),
// and fits the layout into the viewport. It also finds positions for states that the user has not
// placed. The candidates come from Graphviz: two layered layouts, left to right (`leftToRight`) and
// top to bottom (`topToBottom`), and for a small graph some bare placements of the states
// (`freePlacements`). A layout's nodes are keyed by name: state 3 is `s3`.
import type { Layout, LayoutCandidates, Point } from "../../messages/layout";
import type { Positions } from "../../messages/workspace";
import type { Size } from "../widgets/size";
import { boundingBox, distance, plus, squareAround, unitVector } from "./geometry";
import { chooseVisibleLabels, LEGIBLE_SCALE } from "./label-visibility";
import type { GraphSizes } from "./measure";
import { routeArcs } from "./routing";

/** The blank border around a graph, in pixels. */
export const MARGIN = 6;
/** The distance between automatically placed states, in layout units (pixels at scale 1). */
export const STATE_SPACING = 150;
/** A position counts as free if every state is further from it than this. */
export const MIN_STATE_DISTANCE = 0.7 * STATE_SPACING;
/** A layered layout with a lower penalty than this is taken without trying the others. */
const ACCEPTABLE_PENALTY = 0.4;
/** How much lower a later candidate's penalty must be to displace an earlier candidate. */
const MIN_IMPROVEMENT = 0.05;

/** Maps a layout's point p to `offset + scale · p` in the viewport, before any pan or zoom. */
export interface FitTransform {
  scale: number;
  offset: Point;
}

/** Returns the largest scale, up to `maxScale`, at which the layout fits in the viewport. */
function scaleToFit({ width, height }: Layout, viewport: Size, maxScale: number): number {
  const ratio = (available: number, needed: number) =>
    Math.max(available - 2 * MARGIN, 1) / Math.max(needed, 1);
  return Math.min(ratio(viewport.width, width), ratio(viewport.height, height), maxScale);
}

/** Returns the transform that fits the layout in the viewport and centres it. */
export function fitToViewport(layout: Layout, viewport: Size, maxScale: number): FitTransform {
  const scale = scaleToFit(layout, viewport, maxScale);
  const middle: Point = [layout.left + layout.width / 2, layout.top + layout.height / 2];
  return { scale, offset: plus([viewport.width / 2, viewport.height / 2], middle, -scale) };
}

/**
 * Returns a layout with the states at these points, stretched so that it fills the viewport when
 * drawn at `scale`. It is mirrored if necessary to put the start state on the left.
 */
function stretchToFill(
  sizes: GraphSizes,
  nodeCentres: Record<string, Point>,
  viewport: Size,
  scale: number,
) {
  const points = sizes.states.map(({ id }) => nodeCentres[`s${id}`] ?? ([0, 0] as Point));
  const bounds = boundingBox(points.map((point) => squareAround(point)));
  const [rx, ry] = [viewport.width, viewport.height].map(
    (side) => (side / 2 - MARGIN) / scale,
  ) as Point;
  const hasLoops = sizes.arcs.some(({ source, target }) => source === target);
  // The inset leaves space for the outermost states, the start arrow and any self-loops.
  const inset: Point = [
    Math.max(...sizes.states.map((state) => state.rx)) + 30,
    Math.max(...sizes.states.map((state) => state.ry)) + (hasLoops ? 48 : 4),
  ];
  // Only the start state has a `startLabelWidth`.
  const start =
    points[sizes.states.findIndex(({ startLabelWidth }) => startLabelWidth !== undefined)];
  const mirror = start && start[0] > bounds.centre[0] + 1 ? -1 : 1;
  // The lower limit of 20 keeps a nearly straight row of states from being stretched into a zigzag.
  const stretch = ([x, y]: Point): Point => [
    (mirror * (x - bounds.centre[0]) * Math.max(rx - inset[0], 1)) / Math.max(bounds.rx, 20),
    ((y - bounds.centre[1]) * Math.max(ry - inset[1], 1)) / Math.max(bounds.ry, 20),
  ];
  const centres = sizes.states.map(({ id }, i) => [id, stretch(points[i] as Point)] as const);
  return routeArcs(sizes, new Map(centres), { centre: [0, 0], rx, ry });
}

const centresOf = ({ nodes }: Layout) =>
  Object.fromEntries(Object.entries(nodes).map(([name, { centre }]) => [name, centre]));
/** Swaps x and y, which turns a wide placement into a tall one. */
const transpose = (centres: Record<string, Point>) =>
  Object.fromEntries(Object.entries(centres).map(([name, [x, y]]) => [name, [y, x] as Point]));

/** Returns the candidate layout that is the most legible in this viewport. */
export function chooseLayout(
  sizes: GraphSizes,
  { leftToRight, topToBottom, freePlacements }: LayoutCandidates,
  viewport: Size,
): Layout {
  // A penalty of 1 is as bad as one hidden label. Shrinking costs more once text is illegible.
  // `clutter` counts the overlaps that `routeArcs` could not avoid.
  const penaltyOf = (layout: Layout & { clutter?: number }) => {
    const scale = scaleToFit(layout, viewport, 1);
    const shortfall = Math.max(LEGIBLE_SCALE - scale, 0);
    const numHidden = chooseVisibleLabels(sizes, layout, scale).hidden.size;
    return numHidden + 6 * (1 - scale) + 8 * shortfall + (layout.clutter ?? 0);
  };
  // Left to right comes first, because readers expect it.
  const layered = [leftToRight, topToBottom].filter((layout) => layout !== undefined);
  const acceptable = layered.find((layout) => penaltyOf(layout) < ACCEPTABLE_PENALTY);
  if (acceptable) return acceptable;
  const placements = [...freePlacements, ...freePlacements.map(transpose)];
  if (leftToRight && topToBottom)
    placements.push(centresOf(leftToRight), transpose(centresOf(topToBottom)));
  // The opening example's positions (`precomputed-layout.ts`) come without a layered layout. They
  // are stretched no further than they need to be, because the drawing editor may save them as the
  // user's own.
  const area = leftToRight
    ? viewport
    : { width: Math.min(viewport.width, 640), height: Math.min(viewport.height, 340) };
  // Only a small graph has free placements, and only a small graph is stretched. The second scale
  // trades smaller text for more space.
  const stretchedLayouts = (freePlacements.length > 0 ? placements : []).flatMap((centres) =>
    [1, 0.87].map((scale) => stretchToFill(sizes, centres, area, scale)),
  );
  const scored = [...layered, ...stretchedLayouts].map((layout) => ({
    layout,
    penalty: penaltyOf(layout),
  }));
  return scored.reduce((best, next) =>
    next.penalty < best.penalty - MIN_IMPROVEMENT ? next : best,
  ).layout;
}

/**
 * Returns a free position close to `near`. It searches rings of growing radius, each from the
 * right.
 */
function freePositionNear(near: Point, occupied: Point[]): Point {
  const isFree = (position: Point) =>
    occupied.every((other) => distance(position, other) > MIN_STATE_DISTANCE);
  for (let ring = 0; ; ring++) {
    const around = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) =>
      plus(near, unitVector((eighths * Math.PI) / 4), ring * STATE_SPACING),
    );
    const freePosition = around.find(isFree);
    if (freePosition) return freePosition;
  }
}

/** Returns the id and centre of each state in the layout. */
export function statePositions(layout: Layout | undefined): Positions {
  return Object.entries(layout?.nodes ?? {}).flatMap(
    ([name, { centre }]): Positions =>
      name.startsWith("s") ? [[Number(name.slice(1)), ...centre]] : [],
  );
}

export function centresById(positions: Positions): Map<number, Point> {
  return new Map(positions.map(([id, x, y]) => [id, [x, y]]));
}

/** Returns a centre for every state: the user's position, or else a free one beside a neighbour. */
export function completePositions(
  { states, arcs }: GraphSizes,
  positions: Positions,
): Map<number, Point> {
  const centres = centresById(positions.filter(([id]) => states.some((state) => state.id === id)));
  for (const { id } of states.filter(({ id }) => !centres.has(id))) {
    const neighbours = arcs
      .filter(({ source, target }) => source === id || target === id)
      .flatMap(({ source, target }) => [source, target]);
    const near = neighbours.map((other) => centres.get(other)).find(Boolean);
    const occupied = [...centres.values()];
    centres.set(id, freePositionNear(near ?? occupied.at(-1) ?? [0, 0], occupied));
  }
  return centres;
}
