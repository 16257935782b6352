// The layout of the drawing editor. It differs from an ordinary graph's in two ways: the view stays
// still while states are added and removed, and the arcs follow a state that is being dragged.
import { useComputed, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { GraphView } from "../../../../js/wasm/tropiscope.js";
import type { Point } from "../../../messages/layout";
import type { Positions } from "../../../messages/workspace";
import { results } from "../../engine/results";
import {
  centresById,
  type FitTransform,
  fitToViewport,
  MIN_STATE_DISTANCE,
  STATE_SPACING,
  statePositions,
} from "../../graph/choose-layout";
import { distance, plus } from "../../graph/geometry";
import { type FittedGraph, makeFittedGraph, useBestLayout, useLayout } from "../../graph/layout";
import { type Camera, useViewport } from "../../graph/PanZoom";
import { routeArcs } from "../../graph/routing";
import { currentDocument, model } from "../../workspace/store";
import type { StateDrag } from "./gestures";

/** The most that a small machine is enlarged. It is low, to leave blank space to draw in. */
const MAX_FIT_SCALE = 1.15;
/** How far from the left edge a new state is put. The right edge needs half as much. */
const EDGE_PIXELS = 90;

/** Returns the drawing's layout, and functions for finding positions in it. */
export function useDrawingLayout(
  graph: GraphView,
  container: RefObject<HTMLElement | null>,
  camera: Camera,
) {
  const viewport = useViewport(container);
  const { id: modelId, positions: userPositions } = model.value;
  const laidOut = useLayout([graph], { positions: userPositions, emissions: results.emissions });
  const layout = useBestLayout(laidOut, viewport);
  const positions = useMemo(() => statePositions(layout), [layout]);

  const numFitRequests = useSignal(0);
  // The layout is fitted to the viewport again when one of these values changes.
  const dependencies = [viewport, numFitRequests.value, currentDocument.value, modelId];
  const lastFit = useRef<{ transform: FitTransform; dependencies: unknown[] } | undefined>(
    undefined,
  );
  // `reply` holds Graphviz's layouts, which are requested only if the user has placed no state.
  const isAutomaticLayout = userPositions.length === 0 && laidOut?.reply;
  const previousPositions = useRef(positions);
  const isNewAndOffScreen = ([state, x, y]: Positions[number]) => {
    if (!lastFit.current || previousPositions.current.some(([other]) => other === state))
      return false;
    const { offset, scale } = lastFit.current.transform;
    const [screenX, screenY] = camera.peek().apply(plus(offset, [x, y], scale));
    return screenX < 0 || screenX > viewport.width || screenY < 0 || screenY > viewport.height;
  };
  // An automatic layout is always fitted, because any change may rearrange it. The user's layout is
  // also fitted if a state that was typed into the text lies outside the current view.
  const needsFit =
    isAutomaticLayout ||
    positions.some(isNewAndOffScreen) ||
    dependencies.some((value, i) => value !== lastFit.current?.dependencies[i]);
  previousPositions.current = positions;
  if (layout && needsFit)
    lastFit.current = { transform: fitToViewport(layout, viewport, MAX_FIT_SCALE), dependencies };
  const magnification = useComputed(() => camera.value.k).value;

  /** Returns the graph to draw, with the arcs routed again if a state is being moved. */
  const fittedGraphDuring = (drag: StateDrag | null): FittedGraph | undefined => {
    if (!laidOut || !layout || !lastFit.current || viewport.width === 0) return undefined;
    const currentLayout =
      drag?.kind === "move"
        ? routeArcs(laidOut.sizes, centresById(positions).set(drag.state, drag.to))
        : layout;
    return makeFittedGraph(laidOut, currentLayout, lastFit.current.transform, magnification);
  };

  /** Converts a point from the window's coordinates to the layout's. */
  const toLayoutPoint = (point: Point): Point => {
    // `.sheet` is the SVG group that holds the graph's shapes, in layout coordinates.
    const matrix = container.current?.querySelector<SVGGElement>(".sheet")?.getScreenCTM();
    const { x, y } = new DOMPoint(...point).matrixTransform(matrix?.inverse());
    return [x, y];
  };

  /**
   * Returns a visible position for a new state: the first on a grid, middle row first, that is
   * clear of the occupied positions, or failing that the furthest from them.
   */
  const findFreePosition = (occupied: Point[]): Point => {
    const { left = 0, top = 0 } = container.current?.getBoundingClientRect() ?? {};
    const [leftX, middleY] = toLayoutPoint([left + EDGE_PIXELS, top + viewport.height / 2]);
    const [rightX, bottomY] = toLayoutPoint([
      left + viewport.width - EDGE_PIXELS / 2,
      top + viewport.height,
    ]);
    const rows = [0, -0.6, 0.6].map((fraction) => middleY + fraction * (bottomY - middleY));
    const numColumns = Math.max(Math.floor((rightX - leftX) / STATE_SPACING), 0) + 1;
    const candidates = rows.flatMap((y) =>
      Array.from({ length: numColumns }, (_, column): Point => [leftX + column * STATE_SPACING, y]),
    );
    const clearance = (candidate: Point) =>
      Math.min(MIN_STATE_DISTANCE, ...occupied.map((other) => distance(candidate, other)));
    return candidates.reduce((best, candidate) =>
      clearance(candidate) > clearance(best) ? candidate : best,
    );
  };

  return {
    laidOut,
    positions,
    fittedGraphDuring,
    toLayoutPoint,
    findFreePosition,
    refit: () => numFitRequests.value++,
  };
}
