// The figures on show, which the Export dialog lists.
import type { RefObject } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Size } from "../widgets/size";

export interface Exportable {
  label: string;
  size: Size;
  svg(): string;
  /** Draws on a canvas of any resolution. Without it, the SVG is rasterised. */
  draw?(canvas: HTMLCanvasElement): void;
  /** For a graph, each state's id and centre. */
  places?: (readonly [id: number, x: number, y: number])[];
}

const registered = new Map<Element, () => Exportable | undefined>();

export function useExportable(
  element: RefObject<Element | null>,
  describe: () => Exportable | undefined,
): void {
  const latest = useRef(describe);
  latest.current = describe;
  useEffect(() => {
    const key = element.current as Element;
    registered.set(key, () => latest.current());
    return () => void registered.delete(key);
  }, []);
}

/** In the order in which they stand on the page. */
export function exportables(): Exportable[] {
  const inOrder = [...document.querySelectorAll(".plot, .pan-zoom")];
  return inOrder.flatMap((element) => registered.get(element)?.() ?? []);
}
