// Recognises taps, double taps and drags in the drawing editor, from a mouse, a pen or a finger. A
// state's handle (`data-knob` in the markup) is the + beside it, from which the user drags a new
// arc.

import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Point } from "../../../messages/layout";
import { distance, minus, plus } from "../../graph/geometry";
import { STATE_OR_HANDLE } from "../../graph/PanZoom";

/** A press that travels less than this is a tap. */
const TAP_PIXELS = 5;
/** The most time and distance between the two taps of a double tap. */
const DOUBLE_TAP = { ms: 450, pixels: 24 };

/** A drag in progress, which either moves a state or draws a new arc from it. */
export interface StateDrag {
  kind: "move" | "arc";
  state: number;
  /** The state's new centre or the arc's free end, in layout coordinates. */
  to: Point;
}

interface Handlers {
  centreOf(state: number): Point;
  /** Converts a point from the window's coordinates to the layout's. */
  toLayoutPoint(point: Point): Point;
  canAddArcs: boolean;
  onDrop(drag: StateDrag): void;
  onTapState(state: number): void;
  onTapHandle(state: number): void;
  onTapBackground(): void;
  onDoubleTapBackground(at: Point): void;
}

/** A pointer that is down. */
interface Press {
  /** Where the pointer went down, in the window's coordinates. */
  from: Point;
  /** The state that was pressed, itself or by its handle, or `undefined` for the background. */
  state?: number;
  isOnHandle: boolean;
  /** Whether dragging draws an arc instead of moving the state. */
  drawsArc: boolean;
}

/**
 * Returns the current drag, the event handlers for the drawing's container, and a function that
 * cancels the gesture.
 */
export function useGestures(handlers: Handlers) {
  const drag = useSignal<StateDrag | null>(null);
  const press = useRef<Press | null>(null);
  const lastTap = useRef<{ at: Point; time: number } | null>(null);
  const pointOf = ({ clientX, clientY }: PointerEvent): Point => [clientX, clientY];
  const cancel = () => {
    press.current = null;
    drag.value = null;
  };

  const tapBackground = (event: PointerEvent) => {
    const [last, at] = [lastTap.current, pointOf(event)];
    const isDoubleTap =
      last &&
      event.timeStamp - last.time < DOUBLE_TAP.ms &&
      distance(last.at, at) < DOUBLE_TAP.pixels;
    lastTap.current = isDoubleTap ? null : { at, time: event.timeStamp };
    if (isDoubleTap) handlers.onDoubleTapBackground(handlers.toLayoutPoint(at));
    else handlers.onTapBackground();
  };

  const events = {
    onPointerDown(event: PointerEvent) {
      const target = event.target as Element;
      cancel();
      if (event.button !== 0 || !event.isPrimary || !target.closest("svg.graph")) return;
      // A field applies its text when it loses the focus, which must happen before the selection
      // changes.
      if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
      // Arcs, which have the attribute `data-slot`, handle their own clicks.
      if (target.closest("[data-slot]")) return;
      const { state, knob } = target.closest<SVGElement>(STATE_OR_HANDLE)?.dataset ?? {};
      const id = state ?? knob;
      const drawsArc = handlers.canAddArcs && (knob !== undefined || event.shiftKey);
      press.current = {
        from: pointOf(event),
        state: id === undefined ? id : Number(id),
        isOnHandle: knob !== undefined,
        drawsArc,
      };
      if (id !== undefined) (event.currentTarget as Element).setPointerCapture(event.pointerId);
    },
    onPointerMove(event: PointerEvent) {
      const { from, state, drawsArc } = press.current ?? {};
      if (!from || state === undefined) return;
      if (!drag.value && distance(from, pointOf(event)) < TAP_PIXELS) return;
      const pointer = handlers.toLayoutPoint(pointOf(event));
      const newCentre = plus(
        handlers.centreOf(state),
        minus(pointer, handlers.toLayoutPoint(from)),
      );
      drag.value = drawsArc
        ? { kind: "arc", state, to: pointer }
        : { kind: "move", state, to: newCentre };
    },
    onPointerUp(event: PointerEvent) {
      const endedPress = press.current;
      const endedDrag = drag.value;
      if (endedDrag) handlers.onDrop(endedDrag);
      else if (endedPress?.state !== undefined)
        (endedPress.isOnHandle ? handlers.onTapHandle : handlers.onTapState)(endedPress.state);
      else if (endedPress && distance(endedPress.from, pointOf(event)) < TAP_PIXELS)
        tapBackground(event);
      cancel();
    },
    onPointerCancel: cancel,
    onTouchEnd(event: TouchEvent) {
      // The browser's click after a tap would deselect the arc that the tap has just created.
      const isOnState = (event.target as Element).closest(STATE_OR_HANDLE);
      if (isOnState && event.cancelable) event.preventDefault();
    },
  };
  return { drag, events, cancel };
}
