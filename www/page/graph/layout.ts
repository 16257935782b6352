// The hooks that lay out a graph. `useLayout` measures the graph and gets candidate layouts from
// Graphviz, which runs in a worker. `useBestLayout` picks one for the panel's size. If the user has
// placed the states, Graphviz is skipped and only the arcs are routed.
import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Emissions, GraphView } from "../../../js/wasm/tropiscope.js";
import type { Layout, LayoutReply, LayoutRequest } from "../../messages/layout";
import type { Positions } from "../../messages/workspace";
import { showsProbabilities } from "../panels/weight-units";
import type { Size } from "../widgets/size";
import { chooseLayout, completePositions, type FitTransform } from "./choose-layout";
import { makeLayoutRequest } from "./dot";
import { chooseVisibleLabels, type LabelVisibility } from "./label-visibility";
import { isDrawingHmm } from "./labels";
import { type GraphSizes, measureGraphs } from "./measure";
import { precomputedLayout } from "./precomputed-layout";
import { routeArcs } from "./routing";

/** The graphs before and after a transform share a layout if it adds at most this many arcs. */
const MAX_SHARED_NEW_ARCS = 2;
/**
 * Viewport sizes are rounded down to a multiple of this, so that panels of similar size get the
 * same layout.
 */
const VIEWPORT_STEP = 16;

/** The number of Graphviz replies that are cached. */
const MAX_CACHED_REPLIES = 24;
/** The time limit for Graphviz, which can take minutes on a small but dense graph. */
const TIMEOUT_MS = 15_000;

/** The failure that is reported if the worker does not load. It is the only one worth retrying. */
const NOT_LOADED = "the script that does it could not be loaded";

/** Graphviz's replies by DOT text, oldest first. */
const replyCache = new Map<string, LayoutReply>();
let worker: Worker | undefined;
/** The pending requests, chained so that the worker gets one at a time. */
let queue: Promise<void> = Promise.resolve();

/**
 * Returns the worker's reply. After a failure or a timeout it ends the worker, and the next call
 * starts another.
 */
function askGraphviz(request: LayoutRequest): Promise<LayoutReply> {
  worker ??= new Worker(new URL("../../layout-worker/layout.worker.ts", import.meta.url), {
    type: "module",
  });
  const activeWorker = worker;
  return new Promise((resolve) => {
    const finish = (reply: LayoutReply) => {
      clearTimeout(timer);
      if ("failure" in reply) {
        activeWorker.terminate();
        worker = undefined;
      }
      resolve(reply);
    };
    const timer = setTimeout(
      () => finish({ failure: "it takes more than 15 seconds" }),
      TIMEOUT_MS,
    );
    activeWorker.onmessage = (event) => finish(event.data);
    activeWorker.onerror = ({ message }) => finish({ failure: message || NOT_LOADED });
    activeWorker.postMessage(request);
  });
}

/** A graph with its measurements and its candidate layouts. */
export interface LaidOutGraph {
  /** The graph to draw. */
  graph: GraphView;
  /** All the graphs that are compared with each other, including `graph`. */
  graphs: GraphView[];
  sizes: GraphSizes;
  /** The emission costs to list in the states, if the machine is an HMM. */
  emissions?: Emissions | null;
  /**
   * Graphviz's candidate layouts or its failure, or `undefined` if the user has placed the states.
   */
  reply?: LayoutReply;
  /** The user's positions for the states, if they are used. */
  positions: Positions;
  /** False if this is the previous graph, shown while a newer graph's layout is computed. */
  isCurrent: boolean;
}

interface Options {
  /** The index of the graph to draw. */
  index?: number;
  /** Whether to reserve space under every state's name for a note that is added later. */
  hasNotes?: boolean;
  /** The emission costs to list in the states, if the machine is an HMM. */
  emissions?: Emissions | null;
  /** Whether only layered layouts may be used, as for a lattice, whose arcs all lead onwards. */
  isLayered?: boolean;
  /** The user's positions for the states. They are ignored if some states are not drawn. */
  positions?: Positions;
}

/**
 * Returns whether the graphs should share one layout. Keeping the states in place helps a
 * comparison, but many added arcs would make the shared layout a tangle.
 */
export function shouldShareLayout(graphs: GraphView[]): boolean {
  const added = graphs.flatMap(({ arcs }) => arcs.filter(({ change }) => change === "added"));
  return added.length <= MAX_SHARED_NEW_ARCS;
}

/** A constant, so that memoised values see the same empty list each time. */
const NO_POSITIONS: Positions = [];

/**
 * Returns one of the graphs with its candidate layouts. Until they are ready, it returns the
 * previous graph with `isCurrent` false, or `undefined` if there was none.
 */
export function useLayout(graphs: GraphView[], options: Options = {}): LaidOutGraph | undefined {
  const { index = 0, hasNotes, emissions } = options;
  const graph = graphs[index];
  const isHmm = isDrawingHmm.value;
  const [sizes, request] = useMemo(() => {
    const measuredGraphs = shouldShareLayout(graphs) ? graphs : graphs.slice(index, index + 1);
    const sizes = measureGraphs(measuredGraphs, { isHmm, hasNotes, emissions });
    const request = makeLayoutRequest(sizes);
    return [sizes, options.isLayered ? { dot: request.dot } : request] as const;
  }, [graphs[0], graphs[1], index, isHmm, emissions, showsProbabilities.value]);
  const isPlacedByUser = graph?.states.length === graph?.numStates && options.positions?.length;
  const positions = (isPlacedByUser && options.positions) || NO_POSITIONS;
  // The cache key, or `undefined` if Graphviz is not needed.
  const key = graph && !isPlacedByUser ? request.dot : undefined;
  const lastReady = useRef<LaidOutGraph | undefined>(undefined);
  const numReplies = useSignal(0);
  // Reading the signal makes the component render again when a reply arrives.
  numReplies.value;

  useEffect(() => {
    let isNeeded = true;
    queue = queue.then(async () => {
      if (!isNeeded || key === undefined) return;
      const cachedReply = replyCache.get(key);
      if (!cachedReply || ("failure" in cachedReply && cachedReply.failure === NOT_LOADED))
        replyCache.set(key, precomputedLayout(sizes) ?? (await askGraphviz(request)));
      for (const oldKey of [...replyCache.keys()].slice(0, -MAX_CACHED_REPLIES))
        replyCache.delete(oldKey);
      numReplies.value++;
    });
    return () => {
      isNeeded = false;
    };
  }, [key]);

  const reply = key === undefined ? undefined : replyCache.get(key);
  const isCurrent = graph !== undefined && (reply !== undefined || key === undefined);
  if (isCurrent)
    lastReady.current = { graph, graphs, sizes, emissions, reply, positions, isCurrent };
  return lastReady.current && { ...lastReady.current, isCurrent };
}

/**
 * Returns the best layout for the viewport, or `undefined` if there is none yet or Graphviz failed.
 */
export function useBestLayout(
  laidOut: LaidOutGraph | undefined,
  viewport: Size,
): Layout | undefined {
  const [width = 0, height = 0] = [viewport.width, viewport.height].map(
    (side) => Math.floor(side / VIEWPORT_STEP) * VIEWPORT_STEP,
  );
  return useMemo(() => {
    if (!laidOut) return undefined;
    const { sizes, reply, positions } = laidOut;
    if (!reply) return routeArcs(sizes, completePositions(sizes, positions));
    return "failure" in reply || width === 0
      ? undefined
      : chooseLayout(sizes, reply, { width, height });
    // The measurements may be rebuilt for every frame. The reply changes only when they differ.
  }, [laidOut?.reply ?? laidOut?.sizes, laidOut?.positions, width, height]);
}

/** All that is needed to draw a graph: its layout, its fit in the panel and its visible labels. */
export interface FittedGraph extends FitTransform, LabelVisibility {
  graph: GraphView;
  layout: Layout;
}

/** Returns the graph in this layout and fit. `magnification` is the user's zoom factor. */
export function makeFittedGraph(
  { graph, sizes }: LaidOutGraph,
  layout: Layout,
  fit: FitTransform,
  magnification: number,
): FittedGraph {
  return { graph, layout, ...fit, ...chooseVisibleLabels(sizes, layout, fit.scale, magnification) };
}
