import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { GraphView } from "../../../js/wasm/tropiscope.js";
import { results } from "../engine/client";
import { dotFor } from "./dot";

export type Point = [number, number];

export interface Curve {
  path: string;
  head: string;
  label: Point;
}

/** State 3 is node `s3`, the arc in slot 3 is curve `a3`, and the arrow into start state 3 is `i3`. */
export interface Layout {
  width: number;
  height: number;
  nodes: Record<string, { centre: Point; rx: number; ry: number }>;
  curves: Record<string, Curve>;
}

export interface LayoutRequest {
  dot: string;
  /** The usual size of the panel. */
  room: Point;
}

export const WIDE: Point = [520, 230];
export const STRIP: Point = [1060, 250];
export const SQUARE: Point = [520, 450];

const REMEMBERED = 24;
/** Graphviz can take minutes on a small but tangled graph. */
const PATIENCE_MS = 15_000;

/** Null where Graphviz failed. */
const layouts = new Map<string, Layout | null>();
let worker: Worker | undefined;
let queue: Promise<void> = Promise.resolve();

function askGraphviz(request: LayoutRequest): Promise<Layout | null> {
  worker ??= new Worker(new URL("../../layout-worker/layout.worker.ts", import.meta.url), {
    type: "module",
  });
  const asked = worker;
  return new Promise((resolve) => {
    const finish = (layout: Layout | null) => {
      clearTimeout(timer);
      if (!layout) {
        asked.terminate();
        worker = undefined;
      }
      resolve(layout);
    };
    const timer = setTimeout(() => finish(null), PATIENCE_MS);
    asked.onmessage = (event) => finish(event.data);
    asked.onerror = () => finish(null);
    asked.postMessage(request);
  });
}

export interface LaidOut {
  graphs: GraphView[];
  layout: Layout | null;
}

/** The graphs with their common layout. Until a new layout is ready, the last pair stays. */
export function useLayout(graphs: GraphView[], room = WIDE, hasNotes = false): LaidOut | undefined {
  const isHmm = results.model?.isHmm ?? false;
  const dot = useMemo(() => dotFor(graphs, isHmm, hasNotes), [graphs[0], graphs[1], isHmm]);
  const key = `${room}${dot}`;
  const shown = useRef<LaidOut | undefined>(undefined);
  const arrivals = useSignal(0);
  arrivals.value;

  useEffect(() => {
    let isWanted = graphs.length > 0;
    queue = queue.then(async () => {
      if (!isWanted) return;
      if (!layouts.has(key)) layouts.set(key, await askGraphviz({ dot, room }));
      for (const old of [...layouts.keys()].slice(0, -REMEMBERED)) layouts.delete(old);
      arrivals.value++;
    });
    return () => {
      isWanted = false;
    };
  }, [key, graphs.length]);

  const layout = layouts.get(key);
  if (layout !== undefined && graphs.length > 0) shown.current = { graphs, layout };
  return shown.current;
}
