// Arcs and labels among states whose places are given. Graphviz would move the states, and is too
// slow to follow a drag. Each arc, and then each label, takes the least crowded of a few choices.
import type { Layout, Point } from "../../messages/layout";
import { bowed, type Course, drawn, entry, loop, pointOn } from "./curves";
import {
  angleOf,
  type Box,
  boxAround,
  distance,
  dotAt,
  holds,
  meet,
  type Outline,
  plus,
  touches,
  towards,
} from "./plane";
import { type ArcSketch, LINE_HEIGHT, type Sketch } from "./sketch";

const PARALLEL_GAP = 26;
const DETOURS = [0, 22, -22, 45, -45, 75, -75, 110, -110];
const PLACES_ALONG = [0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75, 0.17, 0.83];
const SIDES = [1, -1, 0];
/** States that the user has placed may be too close for a label to go between them. */
const FAR_SIDES = [2, -2, 3, -3, 4, -4, 5, -5];
/** In eighths of a turn, clockwise from the right, the usual one first. */
const LOOP_SIDES = [6, 2, 7, 5, 1, 3, 0, 4];
const ENTRY_SIDES = [4, 5, 3, 6, 2, 7, 1, 0];

/** What each fault costs. */
const OVERLAP = 100;
const OUTSIDE = 30;
const LINE_THROUGH_LABEL = 6;

export interface Routed extends Layout {
  /** 0 if nothing lies on anything else; 1 for each label or arc that lies on a state. */
  clutter: number;
}

interface Route {
  name: string;
  course: Course;
  width: number;
  /** The side on which its label belongs: 1 is the right. For a loop or an entry, its direction. */
  side: number | { angle: number };
}

function cheapest<T>(choices: T[], costOf: (choice: T, place: number) => number): [T, number] {
  const costs = choices.map(costOf);
  const least = Math.min(...costs);
  return [choices[Math.max(costs.indexOf(least), 0)] as T, least];
}

class Router {
  readonly routes: Route[] = [];
  readonly labels = new Map<string, Box>();
  cost = 0;

  constructor(
    readonly states: Map<number, Outline>,
    readonly room?: Box,
  ) {}

  #isOutside({ centre, rx, ry }: Box): boolean {
    const { room } = this;
    return room !== undefined && !holds({ ...room, rx: room.rx - rx, ry: room.ry - ry }, centre);
  }

  #costOfCourse({ samples, bounds }: Course, ends: Outline[]): number {
    const isCrossed = (state: Outline) =>
      !ends.includes(state) &&
      meet(state, bounds) &&
      samples.some((point) => touches(state, dotAt(point, 5)));
    const crossed = [...this.states.values()].filter(isCrossed).length;
    return OVERLAP * crossed + (this.#isOutside(bounds) ? OUTSIDE : 0);
  }

  #samplesIn(box: Box, own?: Route): number {
    const near = this.routes.filter((route) => route !== own && meet(route.course.bounds, box));
    return near.flatMap(({ course }) => course.samples.filter((point) => holds(box, point))).length;
  }

  #costOfLabel(box: Box, own?: Route): number {
    const overlaps =
      [...this.states.values()].filter((state) => touches(state, box)).length +
      [...this.labels.values()].filter((label) => meet(label, box)).length;
    const crossing = LINE_THROUGH_LABEL * this.#samplesIn(box, own);
    return OVERLAP * overlaps + crossing + (this.#isOutside(box) ? OUTSIDE : 0);
  }

  /** All the arcs between two states bend aside together, so that they never cross each other. */
  join(arcs: ArcSketch[], first: number, second: number): void {
    const ends = [first, second].map((id) => this.states.get(id)) as [Outline, Outline];
    const inOrder = arcs.toSorted((a, b) => b.source - a.source);
    const routesWith = (detour: number) =>
      inOrder.map((arc, place): Route => {
        const isBack = arc.source !== first;
        const bend = (isBack ? -1 : 1) * (detour + PARALLEL_GAP * ((arcs.length - 1) / 2 - place));
        const course = isBack ? bowed(ends[1], ends[0], bend) : bowed(ends[0], ends[1], bend);
        const isLeftward = course.controls[3][0] < course.controls[0][0];
        const side = Math.sign(bend) || (isLeftward ? 1 : -1);
        return { name: `a${arc.slot}`, course, width: arc.width, side };
      });
    const costOf = (routes: Route[]) =>
      routes.reduce((sum, { course }) => sum + this.#costOfCourse(course, ends), 0);
    const straight = routesWith(0);
    const [routes, cost] =
      costOf(straight) === 0
        ? [straight, 0]
        : cheapest(DETOURS.map(routesWith), (routes, place) => costOf(routes) + place);
    this.routes.push(...routes);
    this.cost += cost;
  }

  /** A loop, or the arrow into the start. */
  attach(name: string, id: number, width: number, shape: typeof loop, sides: number[]): void {
    const state = this.states.get(id) as Outline;
    const choices = sides.map((eighths): Route => {
      const angle = (eighths * Math.PI) / 4;
      return { name, course: shape(state, angle), width, side: { angle } };
    });
    const [route, cost] = cheapest(choices, (route, place) => {
      const { course } = route;
      const label = width > 0 ? this.#costOfLabel(labelChoices(route)[0] as Box) : 0;
      return (
        this.#costOfCourse(course, [state]) + 6 * this.#samplesIn(course.bounds) + label + place
      );
    });
    this.routes.push(route);
    this.cost += cost / 8;
    this.label(route);
  }

  label(route: Route): void {
    if (route.width === 0) return;
    const [box, cost] = cheapest(
      [...labelChoices(route), ...(this.room ? [] : labelChoices(route, FAR_SIDES, [0.5]))],
      (box, place) => this.#costOfLabel(box, route) + 0.3 * place,
    );
    this.labels.set(route.name, box);
    this.cost += cost;
  }
}

/** The best first: beside the curve on its own side, on the other side, and on the curve. */
function labelChoices({ course, width, side }: Route, sides = SIDES, along = PLACES_ALONG): Box[] {
  const [rx, ry] = [width / 2 + 1, LINE_HEIGHT / 2];
  const beside = (point: Point, angle: number, times = 1): Box => {
    const [x, y] = towards(angle);
    const clearance = 2 + rx * Math.abs(x) + ry * Math.abs(y);
    return { centre: plus(point, [x, y], times * clearance), rx, ry };
  };
  if (typeof side !== "number") {
    const isLoop =
      distance(course.controls[0], course.controls[3]) <
      distance(course.controls[0], course.controls[1]);
    const [x, y] = towards(side.angle);
    const tip = pointOn(course, isLoop ? 0.5 : 0);
    // Off to a corner, a label stands over its loop's end and not far out along the diagonal.
    const centre = plus(tip, [x * (Math.abs(y) > 0.1 ? rx / 2 : rx + 3), Math.round(y) * (ry + 2)]);
    return [{ centre, rx, ry }];
  }
  return sides.flatMap((times) =>
    along.map((t) => {
      const heading = angleOf(pointOn(course, t - 0.01), pointOn(course, t + 0.01));
      return beside(pointOn(course, t), heading + Math.PI / 2, times * side);
    }),
  );
}

/** Every state has to have a centre. With a `room`, it tries to keep inside that. */
export function route(sketch: Sketch, centres: Map<number, Point>, room?: Box): Routed {
  const outlines = new Map(
    sketch.states.map(({ id, rx, ry, isBox }): [number, Outline] => [
      id,
      { centre: centres.get(id) ?? [0, 0], rx, ry, isBox },
    ]),
  );
  const router = new Router(outlines, room);
  const pairs = new Map<string, ArcSketch[]>();
  for (const arc of sketch.arcs.filter(({ source, target }) => source !== target)) {
    const key = [arc.source, arc.target].sort((a, b) => a - b).join();
    pairs.set(key, [...(pairs.get(key) ?? []), arc]);
  }
  for (const [key, arcs] of pairs) router.join(arcs, ...(key.split(",").map(Number) as Point));
  const joining = [...router.routes];
  for (const { id, entryWidth } of sketch.states)
    if (entryWidth !== undefined) router.attach(`i${id}`, id, entryWidth, entry, ENTRY_SIDES);
  for (const { slot, source, target, width } of sketch.arcs)
    if (source === target) router.attach(`a${slot}`, source, width, loop, LOOP_SIDES);
  // A short arc has the fewest places for its label.
  for (const one of joining.sort((a, b) => a.course.samples.length - b.course.samples.length))
    router.label(one);

  const states = [...outlines.values()];
  const collisions = states.flatMap((state, at) =>
    states.slice(0, at).filter((other) => touches(state, other)),
  );
  const { centre, rx, ry } = boxAround([
    ...states,
    ...router.labels.values(),
    ...router.routes.map(({ course }) => course.bounds),
  ]);
  const curves = router.routes.map(({ name, course }) => [
    name,
    drawn(course, router.labels.get(name)?.centre ?? course.controls[0]),
  ]);
  return {
    left: centre[0] - rx,
    top: centre[1] - ry,
    width: 2 * rx,
    height: 2 * ry,
    nodes: Object.fromEntries([...outlines].map(([id, outline]) => [`s${id}`, outline])),
    curves: Object.fromEntries(curves),
    clutter: router.cost / OVERLAP + 20 * collisions.length,
  };
}
