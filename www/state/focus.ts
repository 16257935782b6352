import { signal } from "@preact/signals";

/** What the user is pointing at. Every panel lights its own picture of it. */
export interface Focus {
  states: number[];
  /** Arcs by their slot in the graph on show. */
  arcs: number[];
  /** Lines of the model's text. */
  lines: number[];
}

const NOTHING: Focus = { states: [], arcs: [], lines: [] };

export const focus = signal<Focus>(NOTHING);

export function pointAt(target?: Partial<Focus>): void {
  const next = { ...NOTHING, ...target };
  if (JSON.stringify(next) !== JSON.stringify(focus.peek())) focus.value = next;
}

/** The handlers that make pointing at an element and focusing it do the same. */
export function pointing(target: () => Partial<Focus>) {
  const enter = () => pointAt(target());
  const leave = () => pointAt();
  return { onPointerEnter: enter, onFocus: enter, onPointerLeave: leave, onBlur: leave };
}
