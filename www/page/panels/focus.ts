import { signal } from "@preact/signals";
import type { ArcView } from "../../../js/wasm/tropiscope.js";

/** What the user is pointing at. Every panel lights its own picture of it. */
export interface Focus {
  states: number[];
  /** Arcs by their slot in the graph on show. */
  arcs: number[];
  /** Lines of the model's text. */
  lines: number[];
  /** The source and target of each of the arcs: their cells in a matrix. */
  cells: [number, number][];
}

export const focus = signal<Focus>({ states: [], arcs: [], lines: [], cells: [] });

/** The arcs of the graph on show, through which a line, an arc and a cell find each other. */
export const shownArcs = signal<ArcView[]>([]);

export function pointAt({ states = [], arcs = [], lines = [] }: Partial<Focus> = {}): void {
  const isMeant = (arc: ArcView) =>
    arcs.length > 0 ? arcs.includes(arc.slot) : lines.includes(arc.line);
  const meant = shownArcs.peek().filter(isMeant);
  const cells = meant.map(({ source, target }): [number, number] => [source, target]);
  const next = {
    states: states.length > 0 ? states : cells.flat(),
    arcs: [...arcs, ...meant.map((arc) => arc.slot)],
    lines: [...lines, ...meant.map((arc) => arc.line)],
    cells,
  };
  if (JSON.stringify(next) !== JSON.stringify(focus.peek())) focus.value = next;
}

let entered: { element: Element; leave(): void } | undefined;

// An element that is taken away from under the pointer is never told that the pointer has left.
for (const type of ["pointerover", "focusin"])
  addEventListener(
    type,
    () => {
      if (!entered || entered.element.isConnected) return;
      entered.leave();
      entered = undefined;
    },
    { capture: true },
  );

/** The handlers that make pointing at an element and focusing it do the same. */
export function onEnterAndLeave(enter: () => void, leave: () => void) {
  const noted = ({ currentTarget }: Event) => {
    entered = { element: currentTarget as Element, leave };
    enter();
  };
  return { onPointerEnter: noted, onFocus: noted, onPointerLeave: leave, onBlur: leave };
}

export function pointing(target: () => Partial<Focus>) {
  return onEnterAndLeave(
    () => pointAt(target()),
    () => pointAt(),
  );
}
