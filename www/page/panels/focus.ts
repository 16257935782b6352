// Linked highlighting. When the user points at a state, an arc or a line of the machine's text,
// `focus` records it, and every panel highlights the same thing. This is separate from the keyboard
// focus, although moving that to an element counts as pointing at it.
import { signal } from "@preact/signals";
import type { ArcView } from "../../../js/wasm/tropiscope.js";

/** The things that the user is pointing at. */
export interface Focus {
  states: number[];
  /** The arcs, by their `layoutId`, which is their id in the displayed graph's layout. */
  arcs: number[];
  /** The numbers of the lines in the machine's text. */
  lines: number[];
  /** Each arc's [source, target], which is its cell in the transition matrix. */
  cells: [number, number][];
}

export const focus = signal<Focus>({ states: [], arcs: [], lines: [], cells: [] });

/** The arcs of the displayed graph, which link each arc to its line of text and its matrix cell. */
export const displayedArcs = signal<ArcView[]>([]);

/**
 * Sets the focus to these states, arcs or lines and to whatever corresponds to them: an arc's line,
 * cell and end states, or a line's arcs. With no argument, it clears the focus.
 */
export function setFocus({ states = [], arcs = [], lines = [] }: Partial<Focus> = {}): void {
  const isPointedAt = (arc: ArcView) =>
    arcs.length > 0 ? arcs.includes(arc.layoutId) : lines.includes(arc.line);
  const pointedArcs = displayedArcs.peek().filter(isPointedAt);
  const cells = pointedArcs.map(({ source, target }): [number, number] => [source, target]);
  const next = {
    states: states.length > 0 ? states : cells.flat(),
    arcs: [...arcs, ...pointedArcs.map((arc) => arc.layoutId)],
    lines: [...lines, ...pointedArcs.map((arc) => arc.line)],
    cells,
  };
  if (JSON.stringify(next) !== JSON.stringify(focus.peek())) focus.value = next;
}

/** The element that the pointer or the keyboard focus last entered, and its handler for leaving. */
let hovered: { element: Element; leave(): void } | undefined;

// An element that is removed from under the pointer gets no `pointerleave` event, so its handler is
// called when the pointer or the keyboard focus next enters something.
for (const type of ["pointerover", "focusin"])
  addEventListener(
    type,
    () => {
      if (!hovered || hovered.element.isConnected) return;
      hovered.leave();
      hovered = undefined;
    },
    { capture: true },
  );

/** Returns event handlers that treat hovering over an element and focusing it by keyboard alike. */
export function hoverHandlers(enter: () => void, leave: () => void) {
  const onEnter = ({ currentTarget }: Event) => {
    hovered = { element: currentTarget as Element, leave };
    enter();
  };
  return { onPointerEnter: onEnter, onFocus: onEnter, onPointerLeave: leave, onBlur: leave };
}

/** Returns event handlers that set the focus to `target()` while the user points at an element. */
export function focusHandlers(target: () => Partial<Focus>) {
  return hoverHandlers(
    () => setFocus(target()),
    () => setFocus(),
  );
}
