// Which layout of a graph is the most legible in the room that it has.
import type { Candidates, Layout, Point } from "../../messages/layout";
import type { Positions } from "../../messages/workspace";
import type { Size } from "../widgets/size";
import { crowdingOf, LEGIBLE_SCALE } from "./crowding";
import { boxAround, distance, dotAt, plus, towards } from "./plane";
import { route } from "./routing";
import type { Sketch } from "./sketch";

export const MARGIN = 6;
const LARGEST_FIT = 1.35;
export const STATE_SPACING = 150;

/** A layout's point p is at `corner + fit · p` in its panel, until the user pans or zooms. */
export interface Framing {
  fit: number;
  corner: Point;
}

function fitOf({ width, height }: Layout, room: Size): number {
  const along = (size: number, needed: number) =>
    Math.max(size - 2 * MARGIN, 1) / Math.max(needed, 1);
  return Math.min(along(room.width, width), along(room.height, height));
}

export function framingOf(layout: Layout, room: Size, largest = LARGEST_FIT): Framing {
  const fit = Math.min(fitOf(layout, room), largest);
  const middle: Point = [layout.left + layout.width / 2, layout.top + layout.height / 2];
  return { fit, corner: plus([room.width / 2, room.height / 2], middle, -fit) };
}

/** The states at these places, stretched to fill the room at this scale, with the start on the left. */
function stretched(sketch: Sketch, places: Record<string, Point>, room: Size, scale: number) {
  const points = sketch.states.map(({ id }) => places[`s${id}`] ?? ([0, 0] as Point));
  const from = boxAround(points.map((point) => dotAt(point)));
  const [rx, ry] = [room.width, room.height].map((side) => (side / 2 - MARGIN) / scale) as Point;
  const hasLoops = sketch.arcs.some(({ source, target }) => source === target);
  const inset: Point = [
    Math.max(...sketch.states.map((state) => state.rx)) + 30,
    Math.max(...sketch.states.map((state) => state.ry)) + (hasLoops ? 48 : 4),
  ];
  const start = points[sketch.states.findIndex(({ entryWidth }) => entryWidth !== undefined)];
  const mirror = start && start[0] > from.centre[0] + 1 ? -1 : 1;
  const placed = ([x, y]: Point): Point => [
    (mirror * (x - from.centre[0]) * Math.max(rx - inset[0], 1)) / Math.max(from.rx, 20),
    ((y - from.centre[1]) * Math.max(ry - inset[1], 1)) / Math.max(from.ry, 20),
  ];
  const centres = sketch.states.map(({ id }, at) => [id, placed(points[at] as Point)] as const);
  return route(sketch, new Map(centres), { centre: [0, 0], rx, ry });
}

const centresOf = ({ nodes }: Layout) =>
  Object.fromEntries(Object.entries(nodes).map(([name, { centre }]) => [name, centre]));
const turned = (places: Record<string, Point>) =>
  Object.fromEntries(Object.entries(places).map(([name, [x, y]]) => [name, [y, x] as Point]));

export function arrange(sketch: Sketch, { across, down, spreads }: Candidates, room: Size): Layout {
  const faults = (layout: Layout & { clutter?: number }) => {
    const fit = Math.min(fitOf(layout, room), 1);
    const shrinking = Math.max(LEGIBLE_SCALE - fit, 0);
    const hidden = crowdingOf(sketch, layout, fit).hidden.size;
    return hidden + 6 * (1 - fit) + 8 * shrinking + (layout.clutter ?? 0);
  };
  // Left to right is what people expect.
  const layered = [across, down].filter((layout) => layout !== undefined);
  const clear = layered.find((layout) => faults(layout) < 0.4);
  if (clear) return clear;
  const places = [...spreads, ...spreads.map(turned)];
  if (across && down) places.push(centresOf(across), turned(centresOf(down)));
  // Places that come alone fill no more than they need, since a drawing may keep them.
  const used = across
    ? room
    : { width: Math.min(room.width, 640), height: Math.min(room.height, 340) };
  const spreadOut = places
    .filter(() => spreads.length > 0)
    .flatMap((some) => [1, 0.87].map((scale) => stretched(sketch, some, used, scale)));
  const scored = [...layered, ...spreadOut].map((layout) => [faults(layout), layout] as const);
  return scored.reduce((best, next) => (next[0] < best[0] - 0.05 ? next : best))[1];
}

/** The nearest place to `near` that is clear of the others, trying to the right first. */
export function freePlace(near: Point, taken: Point[]): Point {
  const isFree = (place: Point) =>
    taken.every((other) => distance(place, other) > 0.7 * STATE_SPACING);
  for (let ring = 0; ; ring++) {
    const around = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) =>
      plus(near, towards((eighths * Math.PI) / 4), ring * STATE_SPACING),
    );
    const found = around.find(isFree);
    if (found) return found;
  }
}

/** The user's places, and for a state that has none, one beside a neighbour. */
export function completed({ states, arcs }: Sketch, positions: Positions): Map<number, Point> {
  const given = new Map(positions.map(([id, x, y]): [number, Point] => [id, [x, y]]));
  const centres = new Map([...given].filter(([id]) => states.some((state) => state.id === id)));
  for (const { id } of states.filter(({ id }) => !centres.has(id))) {
    const neighbours = arcs
      .filter(({ source, target }) => source === id || target === id)
      .flatMap(({ source, target }) => [source, target]);
    const near = neighbours.map((other) => centres.get(other)).find(Boolean);
    const taken = [...centres.values()];
    centres.set(id, freePlace(near ?? taken.at(-1) ?? [0, 0], taken));
  }
  return centres;
}
