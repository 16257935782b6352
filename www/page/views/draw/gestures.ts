// What a mouse, a pen or a finger does on the drawing.
import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { Point } from "../../../messages/layout";
import { distance, minus, plus } from "../../graph/plane";

/** A press that travels less than this is a tap. */
const TAP_PIXELS = 5;
const DOUBLE_TAP = { ms: 450, pixels: 24 };

/** A state on its way, or the loose end of an arc from it. */
export interface Drag {
  kind: "move" | "arc";
  state: number;
  to: Point;
}

interface Handlers {
  centreOf(state: number): Point;
  /** From the screen to the layout. */
  placeOf(point: Point): Point;
  canAddArcs: boolean;
  onDrop(drag: Drag): void;
  onTapState(state: number): void;
  onTapKnob(state: number): void;
  onTapPaper(): void;
  onDoubleTapPaper(at: Point): void;
}

interface Press {
  from: Point;
  state?: number;
  isKnob: boolean;
  isArc: boolean;
}

export function useGestures(handlers: Handlers) {
  const drag = useSignal<Drag | null>(null);
  const press = useRef<Press | null>(null);
  const lastTap = useRef<{ at: Point; time: number } | null>(null);
  const pointOf = ({ clientX, clientY }: PointerEvent): Point => [clientX, clientY];
  const cancel = () => {
    press.current = null;
    drag.value = null;
  };

  const tapPaper = (event: PointerEvent) => {
    const [last, at] = [lastTap.current, pointOf(event)];
    const isSecond =
      last &&
      event.timeStamp - last.time < DOUBLE_TAP.ms &&
      distance(last.at, at) < DOUBLE_TAP.pixels;
    lastTap.current = isSecond ? null : { at, time: event.timeStamp };
    if (isSecond) handlers.onDoubleTapPaper(handlers.placeOf(at));
    else handlers.onTapPaper();
  };

  const events = {
    onPointerDown(event: PointerEvent) {
      const target = event.target as Element;
      cancel();
      if (event.button !== 0 || !event.isPrimary || !target.closest("svg.graph")) return;
      // Leaving a field applies it, which has to come before the selection moves on.
      if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
      if (target.closest("[data-slot]")) return;
      const { state, knob } =
        target.closest<SVGElement>("[data-state], [data-knob]")?.dataset ?? {};
      const id = state ?? knob;
      const isArc = handlers.canAddArcs && (knob !== undefined || event.shiftKey);
      press.current = {
        from: pointOf(event),
        state: id === undefined ? id : Number(id),
        isKnob: knob !== undefined,
        isArc,
      };
      if (id !== undefined) (event.currentTarget as Element).setPointerCapture(event.pointerId);
    },
    onPointerMove(event: PointerEvent) {
      const { from, state, isArc } = press.current ?? {};
      if (!from || state === undefined) return;
      if (!drag.value && distance(from, pointOf(event)) < TAP_PIXELS) return;
      const now = handlers.placeOf(pointOf(event));
      const moved = plus(handlers.centreOf(state), minus(now, handlers.placeOf(from)));
      drag.value = isArc ? { kind: "arc", state, to: now } : { kind: "move", state, to: moved };
    },
    onPointerUp(event: PointerEvent) {
      const [held, dragged] = [press.current, drag.value];
      if (dragged) handlers.onDrop(dragged);
      else if (held?.state !== undefined)
        (held.isKnob ? handlers.onTapKnob : handlers.onTapState)(held.state);
      else if (held && distance(held.from, pointOf(event)) < TAP_PIXELS) tapPaper(event);
      cancel();
    },
    onPointerCancel: cancel,
    onTouchEnd(event: TouchEvent) {
      // The click that follows a tap would take the selection from the arc that the tap has made.
      const isOnState = (event.target as Element).closest("[data-state], [data-knob]");
      if (isOnState && event.cancelable) event.preventDefault();
    },
  };
  return { drag, events, cancel };
}
