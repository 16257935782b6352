// Where the drawing's states are, and a framing that holds still while they come and go.
import { useComputed, useSignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { GraphView } from "../../../../js/wasm/tropiscope.js";
import type { Layout, Point } from "../../../messages/layout";
import type { Positions } from "../../../messages/workspace";
import { results } from "../../engine/results";
import { type Framing, framingOf, STATE_SPACING } from "../../graph/arrange";
import { crowdingOf } from "../../graph/crowding";
import { useArranged, useLayout } from "../../graph/layout";
import { type Camera, type Staged, useRoom } from "../../graph/PanZoom";
import { distance, plus } from "../../graph/plane";
import { route } from "../../graph/routing";
import { currentWork, model } from "../../workspace/store";
import type { Drag } from "./gestures";

/** Small enough to leave paper round a small machine. */
const LARGEST_FIT = 1.15;
const EDGE_PIXELS = 90;

function positionsIn(layout: Layout | undefined): Positions {
  return Object.entries(layout?.nodes ?? {}).flatMap(
    ([name, { centre }]): Positions =>
      name.startsWith("s") ? [[Number(name.slice(1)), ...centre]] : [],
  );
}

export function useSheet(graph: GraphView, holder: RefObject<HTMLElement | null>, camera: Camera) {
  const room = useRoom(holder);
  const { id, positions: own } = model.value;
  const laidOut = useLayout([graph], { positions: own, emissions: results.emissions });
  const layout = useArranged(laidOut, room);
  const positions = useMemo(() => positionsIn(layout), [layout]);

  const fits = useSignal(0);
  const framing = useRef<{ made: Framing; from: unknown[] } | undefined>(undefined);
  const from = [room, fits.value, currentWork.value, id];
  const isFree = own.length === 0 && laidOut?.reply;
  const known = useRef(positions);
  const isOutOfSight = ([state, x, y]: Positions[number]) => {
    if (!framing.current || known.current.some(([other]) => other === state)) return false;
    const { corner, fit } = framing.current.made;
    const [across, down] = camera.peek().apply(plus(corner, [x, y], fit));
    return across < 0 || across > room.width || down < 0 || down > room.height;
  };
  // A state that has been typed may have no place in the old framing.
  const hasOutgrown = positions.some(isOutOfSight);
  known.current = positions;
  if (
    layout &&
    (isFree || hasOutgrown || from.some((value, at) => value !== framing.current?.from[at]))
  )
    framing.current = { made: framingOf(layout, room, LARGEST_FIT), from };
  const magnification = useComputed(() => camera.value.k).value;

  const pictureDuring = (drag: Drag | null): Staged | undefined => {
    if (!laidOut || !layout || !framing.current || room.width === 0) return undefined;
    const centres = new Map(positions.map(([state, x, y]): [number, Point] => [state, [x, y]]));
    const now =
      drag?.kind === "move" ? route(laidOut.sketch, centres.set(drag.state, drag.to)) : layout;
    const { made } = framing.current;
    return { layout: now, ...made, ...crowdingOf(laidOut.sketch, now, made.fit, magnification) };
  };

  const placeOf = (point: Point): Point => {
    const matrix = holder.current?.querySelector<SVGGElement>(".sheet")?.getScreenCTM();
    const { x, y } = new DOMPoint(...point).matrixTransform(matrix?.inverse());
    return [x, y];
  };

  /** The first place in sight, row by row from the middle, that is clear of these. */
  const freeSpot = (taken: Point[]): Point => {
    const { left = 0, top = 0 } = holder.current?.getBoundingClientRect() ?? {};
    const [first, middle] = placeOf([left + EDGE_PIXELS, top + room.height / 2]);
    const [last, bottom] = placeOf([left + room.width - EDGE_PIXELS / 2, top + room.height]);
    const rows = [0, -0.6, 0.6].map((share) => middle + share * (bottom - middle));
    const count = Math.max(Math.floor((last - first) / STATE_SPACING), 0) + 1;
    const spots = rows.flatMap((y) =>
      Array.from({ length: count }, (_, column): Point => [first + column * STATE_SPACING, y]),
    );
    const clearance = (spot: Point) =>
      Math.min(0.7 * STATE_SPACING, ...taken.map((other) => distance(spot, other)));
    return spots.reduce((best, spot) => (clearance(spot) > clearance(best) ? spot : best));
  };

  return { laidOut, positions, pictureDuring, placeOf, freeSpot, fit: () => fits.value++ };
}
