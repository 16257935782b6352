// The figures on show, which the Export dialog lists.
import { signal } from "@preact/signals";
import type { RefObject } from "preact";
import { useContext, useEffect, useRef } from "preact/hooks";
import type { Places } from "../../messages/tasks";
import { areResultsBehind, isStale } from "../engine/results";
import type { Size } from "../widgets/size";
import { ResultShown } from "./Panel";

export interface FigureOptions {
  /** Whether a graph keeps the lights of the frame or step on show. */
  hasHighlights: boolean;
}

export interface Figure {
  label: string;
  size: Size;
  svg(options: FigureOptions): string;
  /** Draws on a canvas of any resolution. Without it, the SVG is rasterised. */
  draw?(canvas: HTMLCanvasElement): void;
  /** For a graph. */
  places?: Places;
}

export interface Exportable extends Figure {
  /** Whether it is a picture of the workspace as it is now. */
  isCurrent: boolean;
}

const registered = new Map<Element, () => Exportable | undefined>();
const changes = signal(0);

/** `isDrawn` is false while an older picture stands in for the one that is wanted. */
export function useExportable(
  element: RefObject<Element | null>,
  describe: () => Figure | undefined,
  isDrawn = true,
): void {
  const result = useContext(ResultShown);
  const describeNow = () => {
    const figure = describe();
    const isOutdated = result !== undefined && (isStale(result) || areResultsBehind.value);
    return figure && { ...figure, isCurrent: isDrawn && !isOutdated };
  };
  const latest = useRef(describeNow);
  latest.current = describeNow;
  useEffect(() => {
    const key = element.current as Element;
    registered.set(key, () => latest.current());
    changes.value++;
    return () => {
      registered.delete(key);
      changes.value++;
    };
  }, [isDrawn]);
}

/** In the order in which they stand on the page. */
export function exportables(): Exportable[] {
  changes.value;
  const inOrder = [...document.querySelectorAll(".plot, .pan-zoom")];
  return inOrder
    .filter((element) => element.clientWidth > 0)
    .flatMap((element) => registered.get(element)?.() ?? []);
}
