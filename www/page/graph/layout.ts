import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { GraphView } from "../../../js/wasm/tropiscope.js";
import type { LayoutReply, LayoutRequest, Point } from "../../messages/layout";
import { dotFor } from "./dot";
import { isDrawingHmm } from "./labels";

export const WIDE: Point = [520, 230];
export const STRIP: Point = [1060, 250];
export const SQUARE: Point = [520, 450];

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
  graphs: GraphView[];
  layout: LayoutReply;
  /** False while these stand in for newer graphs, whose layout is on its way. */
  isCurrent: boolean;
}

/** The graphs with their common layout. Until a new layout is ready, the last pair stays. */
export function useLayout(graphs: GraphView[], room = WIDE, hasNotes = false): LaidOut | undefined {
  const isHmm = isDrawingHmm.value;
  const dot = useMemo(() => dotFor(graphs, isHmm, hasNotes), [graphs[0], graphs[1], isHmm]);
  const key = `${room}${dot}`;
  const shown = useRef<LaidOut | undefined>(undefined);
  const arrivals = useSignal(0);
  arrivals.value;

  useEffect(() => {
    let isWanted = graphs.length > 0;
    queue = queue.then(async () => {
      if (!isWanted) return;
      const known = layouts.get(key);
      if (!known || ("failure" in known && known.failure === NOT_LOADED))
        layouts.set(key, await askGraphviz({ dot, room }));
      for (const old of [...layouts.keys()].slice(0, -REMEMBERED)) layouts.delete(old);
      arrivals.value++;
    });
    return () => {
      isWanted = false;
    };
  }, [key, graphs.length]);

  const layout = layouts.get(key);
  const isCurrent = layout !== undefined && graphs.length > 0;
  if (isCurrent) shown.current = { graphs, layout, isCurrent };
  return shown.current && { ...shown.current, isCurrent };
}
