import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Emissions, GraphView } from "../../../js/wasm/tropiscope.js";
import type { Layout, LayoutReply, LayoutRequest } from "../../messages/layout";
import type { Positions } from "../../messages/workspace";
import { showsProbabilities } from "../panels/weight-units";
import type { Size } from "../widgets/size";
import { arrange, completed } from "./arrange";
import { requestFor } from "./dot";
import { isDrawingHmm } from "./labels";
import { openingLayout } from "./opening";
import { route } from "./routing";
import { type Sketch, sketchOf } from "./sketch";

/** Before and after share a layout if they differ by no more new arcs than this. */
const MOST_SHARED_NEW_ARCS = 2;
/** The room counts in steps of this, so that two panels of much the same size agree. */
const ROOM_STEP = 16;

const REMEMBERED = 24;
/** Graphviz can take minutes on a small but tangled graph. */
const PATIENCE_MS = 15_000;

const NOT_LOADED = "the script that does it could not be loaded";

const layouts = new Map<string, LayoutReply>();
let worker: Worker | undefined;
let queue: Promise<void> = Promise.resolve();

function askGraphviz(request: LayoutRequest): Promise<LayoutReply> {
  worker ??= new Worker(new URL("../../layout-worker/layout.worker.ts", import.meta.url), {
    type: "module",
  });
  const asked = worker;
  return new Promise((resolve) => {
    const finish = (layout: LayoutReply) => {
      clearTimeout(timer);
      if ("failure" in layout) {
        asked.terminate();
        worker = undefined;
      }
      resolve(layout);
    };
    const timer = setTimeout(
      () => finish({ failure: "it takes more than 15 seconds" }),
      PATIENCE_MS,
    );
    asked.onmessage = (event) => finish(event.data);
    asked.onerror = ({ message }) => finish({ failure: message || NOT_LOADED });
    asked.postMessage(request);
  });
}

export interface LaidOut {
  /** The one to draw, and those that it is shown with. */
  graph: GraphView;
  graphs: GraphView[];
  sketch: Sketch;
  emissions?: Emissions | null;
  /** There is none if the user has placed the states. */
  reply?: LayoutReply;
  positions: Positions;
  /** False while it stands in for a newer graph, whose layout is on its way. */
  isCurrent: boolean;
}

interface Options {
  /** Which of the graphs is drawn. */
  index?: number;
  /** Whether to leave room on each state for a note that comes later. */
  hasNotes?: boolean;
  emissions?: Emissions | null;
  positions?: Positions;
}

/** Keeping states in place helps a comparison, but not at the price of a tangle. */
export function shareLayout(graphs: GraphView[]): boolean {
  const added = graphs.flatMap(({ arcs }) => arcs.filter(({ change }) => change === "added"));
  return added.length <= MOST_SHARED_NEW_ARCS;
}

const NO_POSITIONS: Positions = [];

/** A graph with its possible layouts. Until new ones are ready, the last graph stays with its own. */
export function useLayout(graphs: GraphView[], options: Options = {}): LaidOut | undefined {
  const { index = 0, hasNotes, emissions } = options;
  const [graph, isHmm] = [graphs[index], isDrawingHmm.value];
  const [sketch, request] = useMemo(() => {
    const sketched = shareLayout(graphs) ? graphs : graphs.slice(index, index + 1);
    const made = sketchOf(sketched, { isHmm, hasNotes, emissions });
    return [made, requestFor(made)] as const;
  }, [graphs[0], graphs[1], index, isHmm, emissions, showsProbabilities.value]);
  const isPlaced = graph?.states.length === graph?.numStates && options.positions?.length;
  const positions = (isPlaced && options.positions) || NO_POSITIONS;
  const key = graph && !isPlaced ? request.dot : undefined;
  const shown = useRef<LaidOut | undefined>(undefined);
  const arrivals = useSignal(0);
  arrivals.value;

  useEffect(() => {
    let isWanted = true;
    queue = queue.then(async () => {
      if (!isWanted || key === undefined) return;
      const known = layouts.get(key);
      if (!known || ("failure" in known && known.failure === NOT_LOADED))
        layouts.set(key, openingLayout(sketch) ?? (await askGraphviz(request)));
      for (const old of [...layouts.keys()].slice(0, -REMEMBERED)) layouts.delete(old);
      arrivals.value++;
    });
    return () => {
      isWanted = false;
    };
  }, [key]);

  const reply = key === undefined ? undefined : layouts.get(key);
  const isCurrent = graph !== undefined && (reply !== undefined || key === undefined);
  if (isCurrent) shown.current = { graph, graphs, sketch, emissions, reply, positions, isCurrent };
  return shown.current && { ...shown.current, isCurrent };
}

export function useArranged(laidOut: LaidOut | undefined, room: Size): Layout | undefined {
  const [width = 0, height = 0] = [room.width, room.height].map(
    (side) => Math.floor(side / ROOM_STEP) * ROOM_STEP,
  );
  return useMemo(() => {
    if (!laidOut) return undefined;
    const { sketch, reply, positions } = laidOut;
    if (!reply) return route(sketch, completed(sketch, positions));
    return "failure" in reply || width === 0
      ? undefined
      : arrange(sketch, reply, { width, height });
    // One reply stands for one sketch, which may be made anew for each frame.
  }, [laidOut?.reply ?? laidOut?.sketch, laidOut?.positions, width, height]);
}
