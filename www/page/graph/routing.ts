// Routes the arcs and places the labels of a graph whose state positions are fixed. Graphviz cannot
// do this job: it would move the states, and it is too slow to follow a drag.
//
// The method is greedy. Each arc, and then each label, takes the cheapest of a few candidates,
// where the cost counts overlaps with whatever is already placed. Overlaps may remain. The time is
// quadratic in the size of the graph. In the result, state 3 is the node `s3`, its start arrow is
// the curve `i3`, and the arc whose `layoutId` is 3 is the curve `a3`.
import type { Layout, Point } from "../../messages/layout";
import { type Bezier, bentCurve, loopCurve, pointOn, startArrowCurve, toArrow } from "./curves";
import {
  angleOf,
  type Box,
  boundingBox,
  boxContains,
  boxesOverlap,
  distance,
  type Outline,
  overlapsOutline,
  plus,
  squareAround,
  unitVector,
} from "./geometry";
import { type ArcSize, type GraphSizes, groupBy, LINE_HEIGHT } from "./measure";

/** The distance between the middles of neighbouring arcs that join the same two states. */
const PARALLEL_GAP = 26;
/** The sideways bends to try when a straight arc is blocked, in order of preference. */
const DETOURS = [0, 22, -22, 45, -45, 75, -75, 110, -110];
/** The positions to try for a label, as parameters from 0 to 1 along its curve. */
const LABEL_POSITIONS = [0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75, 0.17, 0.83];
/**
 * The offsets to try for a label: on its preferred side of the curve, on the other side, and on the
 * curve.
 */
const LABEL_OFFSETS = [1, -1, 0];
/**
 * Larger offsets, for states that the user has placed too close for a label to fit between them.
 * They are tried only if the area is unlimited.
 */
const FAR_LABEL_OFFSETS = [2, -2, 3, -3, 4, -4, 5, -5];
/**
 * The directions to try for self-loops and start arrows, in eighths of a turn clockwise from the
 * right.
 */
const LOOP_DIRECTIONS = [6, 2, 7, 5, 1, 3, 0, 4];
const START_ARROW_DIRECTIONS = [4, 5, 3, 6, 2, 7, 1, 0];

/** The cost of overlapping a state or a label. */
const OVERLAP_COST = 100;
/** The cost of leaving the allowed area. */
const OUTSIDE_COST = 30;
/**
 * The cost of each sample point of another curve that lies in a label or in a self-loop's bounding
 * box.
 */
const CROSSING_COST = 6;
/** The cost per rank of a label's position, so that earlier positions are preferred. */
const LABEL_RANK_COST = 0.3;
/** What each pair of overlapping states adds to `clutter`. */
const STATE_COLLISION_CLUTTER = 20;

export interface RoutedLayout extends Layout {
  /** The total cost of the overlaps: 0 for none, and about 1 for each label or arc on a state. */
  clutter: number;
}

/** The curve chosen for an arc or a start arrow. */
interface Route {
  /** The curve's key in `Layout.curves`. */
  name: string;
  bezier: Bezier;
  labelWidth: number;
  /**
   * Where the label belongs: 1 for the right of the curve and −1 for the left. For a self-loop or a
   * start arrow, the direction in which it leaves its state.
   */
  side: number | { angle: number };
}

/**
 * Returns the first of the cheapest choices, and its cost. `rank` is a choice's index, which
 * callers add to the cost so that earlier choices are preferred.
 */
function cheapest<T>(choices: T[], costOf: (choice: T, rank: number) => number): [T, number] {
  const costs = choices.map(costOf);
  const least = Math.min(...costs);
  return [choices[Math.max(costs.indexOf(least), 0)] as T, least];
}

/** The curves and labels placed so far, and their total cost. */
class Router {
  readonly routes: Route[] = [];
  readonly labels = new Map<string, Box>();
  cost = 0;

  constructor(
    readonly states: Map<number, Outline>,
    /** The area that curves and labels should stay inside, if there is a limit. */
    readonly area?: Box,
  ) {}

  #isOutside({ centre, rx, ry }: Box): boolean {
    const { area } = this;
    return (
      area !== undefined && !boxContains({ ...area, rx: area.rx - rx, ry: area.ry - ry }, centre)
    );
  }

  /**
   * Returns the cost of the states that the curve crosses, other than its own `ends`, and of
   * leaving the area.
   */
  #costOfCurve({ samples, bounds }: Bezier, ends: Outline[]): number {
    const isCrossed = (state: Outline) =>
      !ends.includes(state) &&
      boxesOverlap(state, bounds) &&
      samples.some((point) => overlapsOutline(state, squareAround(point, 5)));
    const numCrossed = [...this.states.values()].filter(isCrossed).length;
    return OVERLAP_COST * numCrossed + (this.#isOutside(bounds) ? OUTSIDE_COST : 0);
  }

  /**
   * Returns how many sample points of the curves placed so far lie in the box, not counting
   * `ownRoute`.
   */
  #samplesIn(box: Box, ownRoute?: Route): number {
    const near = this.routes.filter(
      (route) => route !== ownRoute && boxesOverlap(route.bezier.bounds, box),
    );
    return near.flatMap(({ bezier }) => bezier.samples.filter((point) => boxContains(box, point)))
      .length;
  }

  #costOfLabel(box: Box, ownRoute?: Route): number {
    const overlaps =
      [...this.states.values()].filter((state) => overlapsOutline(state, box)).length +
      [...this.labels.values()].filter((label) => boxesOverlap(label, box)).length;
    const crossing = CROSSING_COST * this.#samplesIn(box, ownRoute);
    return OVERLAP_COST * overlaps + crossing + (this.#isOutside(box) ? OUTSIDE_COST : 0);
  }

  /**
   * Routes all the arcs between two states, where `first` is the lower id. The arcs bend aside
   * together, so that they never cross each other.
   */
  routeParallelArcs(arcs: ArcSize[], first: number, second: number): void {
    const ends = [first, second].map((id) => this.states.get(id)) as [Outline, Outline];
    const sortedArcs = arcs.toSorted((a, b) => b.source - a.source);
    const routesWith = (detour: number) =>
      sortedArcs.map((arc, rank): Route => {
        const isReversed = arc.source !== first;
        const bend =
          (isReversed ? -1 : 1) * (detour + PARALLEL_GAP * ((arcs.length - 1) / 2 - rank));
        const bezier = isReversed
          ? bentCurve(ends[1], ends[0], bend)
          : bentCurve(ends[0], ends[1], bend);
        const [[startX], , , [endX]] = bezier.controls;
        const isLeftward = endX < startX;
        // The label goes on the outside of a bend, and above a straight arc.
        const side = Math.sign(bend) || (isLeftward ? 1 : -1);
        return { name: `a${arc.layoutId}`, bezier, labelWidth: arc.labelWidth, side };
      });
    const costOf = (routes: Route[]) =>
      routes.reduce((sum, { bezier }) => sum + this.#costOfCurve(bezier, ends), 0);
    const straight = routesWith(0);
    const [routes, cost] =
      costOf(straight) === 0
        ? [straight, 0]
        : cheapest(DETOURS.map(routesWith), (routes, rank) => costOf(routes) + rank);
    this.routes.push(...routes);
    this.cost += cost;
  }

  /**
   * Routes a self-loop or a start arrow in the cheapest of these directions, and places its label.
   */
  routeAtState(
    name: string,
    id: number,
    labelWidth: number,
    makeCurve: typeof loopCurve,
    directions: number[],
  ): void {
    const state = this.states.get(id) as Outline;
    const choices = directions.map((eighths): Route => {
      const angle = (eighths * Math.PI) / 4;
      return { name, bezier: makeCurve(state, angle), labelWidth, side: { angle } };
    });
    const [route, cost] = cheapest(choices, (route, rank) => {
      const { bezier } = route;
      const labelCost = labelWidth > 0 ? this.#costOfLabel(labelChoices(route)[0] as Box) : 0;
      return (
        this.#costOfCurve(bezier, [state]) +
        CROSSING_COST * this.#samplesIn(bezier.bounds) +
        labelCost +
        rank
      );
    });
    this.routes.push(route);
    // The direction of a self-loop or a start arrow matters less to the total than other overlaps.
    this.cost += cost / 8;
    this.placeLabel(route);
  }

  placeLabel(route: Route): void {
    if (route.labelWidth === 0) return;
    const [box, cost] = cheapest(
      [...labelChoices(route), ...(this.area ? [] : labelChoices(route, FAR_LABEL_OFFSETS, [0.5]))],
      (box, rank) => this.#costOfLabel(box, route) + LABEL_RANK_COST * rank,
    );
    this.labels.set(route.name, box);
    this.cost += cost;
  }
}

/** Returns the candidate boxes for a route's label, the preferred one first. */
function labelChoices(
  { bezier, labelWidth, side }: Route,
  offsets = LABEL_OFFSETS,
  positions = LABEL_POSITIONS,
): Box[] {
  const [rx, ry] = [labelWidth / 2 + 1, LINE_HEIGHT / 2];
  const beside = (point: Point, angle: number, offset = 1): Box => {
    const [x, y] = unitVector(angle);
    const clearance = 2 + rx * Math.abs(x) + ry * Math.abs(y);
    return { centre: plus(point, [x, y], offset * clearance), rx, ry };
  };
  if (typeof side !== "number") {
    // A self-loop ends near its start, whereas a start arrow is straight.
    const [start, firstControl, , end] = bezier.controls;
    const isLoop = distance(start, end) < distance(start, firstControl);
    const [x, y] = unitVector(side.angle);
    // The label goes at the point furthest from the state: a loop's middle, or an arrow's tail.
    const tip = pointOn(bezier, isLoop ? 0.5 : 0);
    // On a diagonal, the label goes above or below the curve's end, and not further along the
    // diagonal.
    const centre = plus(tip, [x * (Math.abs(y) > 0.1 ? rx / 2 : rx + 3), Math.round(y) * (ry + 2)]);
    return [{ centre, rx, ry }];
  }
  return offsets.flatMap((offset) =>
    positions.map((t) => {
      const heading = angleOf(pointOn(bezier, t - 0.01), pointOn(bezier, t + 0.01));
      return beside(pointOn(bezier, t), heading + Math.PI / 2, offset * side);
    }),
  );
}

/**
 * Returns a layout with the states at these centres, which must include every state. If `area` is
 * given, the router tries to keep the curves and labels inside it.
 */
export function routeArcs(
  sizes: GraphSizes,
  centres: Map<number, Point>,
  area?: Box,
): RoutedLayout {
  const outlines = new Map(
    sizes.states.map(({ id, rx, ry, isBox }): [number, Outline] => [
      id,
      { centre: centres.get(id) ?? [0, 0], rx, ry, isBox },
    ]),
  );
  const router = new Router(outlines, area);
  const pairOf = ({ source, target }: ArcSize) =>
    [Math.min(source, target), Math.max(source, target)] as const;
  const nonLoops = sizes.arcs.filter(({ source, target }) => source !== target);
  for (const arcs of groupBy(nonLoops, (arc) => pairOf(arc).join()))
    router.routeParallelArcs(arcs, ...pairOf(arcs[0]));
  const nonLoopRoutes = [...router.routes];
  for (const { id, startLabelWidth } of sizes.states)
    if (startLabelWidth !== undefined)
      router.routeAtState(`i${id}`, id, startLabelWidth, startArrowCurve, START_ARROW_DIRECTIONS);
  for (const { layoutId, source, target, labelWidth } of sizes.arcs)
    if (source === target)
      router.routeAtState(`a${layoutId}`, source, labelWidth, loopCurve, LOOP_DIRECTIONS);
  // The shortest arcs are labelled first, because they have the fewest positions for a label.
  for (const route of nonLoopRoutes.sort(
    (a, b) => a.bezier.samples.length - b.bezier.samples.length,
  ))
    router.placeLabel(route);

  const states = [...outlines.values()];
  const collisions = states.flatMap((state, i) =>
    states.slice(0, i).filter((other) => overlapsOutline(state, other)),
  );
  const { centre, rx, ry } = boundingBox([
    ...states,
    ...router.labels.values(),
    ...router.routes.map(({ bezier }) => bezier.bounds),
  ]);
  const curves = router.routes.map(({ name, bezier }) => [
    name,
    toArrow(bezier, router.labels.get(name)?.centre ?? bezier.controls[0]),
  ]);
  return {
    left: centre[0] - rx,
    top: centre[1] - ry,
    width: 2 * rx,
    height: 2 * ry,
    nodes: Object.fromEntries([...outlines].map(([id, outline]) => [`s${id}`, outline])),
    curves: Object.fromEntries(curves),
    clutter: router.cost / OVERLAP_COST + STATE_COLLISION_CLUTTER * collisions.length,
  };
}
