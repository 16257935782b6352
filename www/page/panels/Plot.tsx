import { useComputed, useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Controls, Figure, Scale, Target } from "../../../js/wasm/tropiscope.js";
import { drawFigure, figureControls, figureSvg } from "../../wasm/tropiscope.js";
import { pixelRatio, theme, zoom } from "../widgets/display";
import { type Size, useSize } from "../widgets/size";
import { useExportable } from "./exportables";
import { focus, onEnterAndLeave, pointAt } from "./focus";
import { isInMotion } from "./motion";

/** Where the pointer is, in the figure's own terms. */
export interface Place {
  x?: number;
  y?: number;
  target?: Target;
}

export interface Drag extends Place {
  /** Pixels since the last event. */
  moved: [number, number];
  start: Place;
}

interface Props {
  figure: Figure | undefined;
  label: string;
  class?: string;
  onResize?(size: Size): void;
  /** Takes the place of lighting what is pointed at. It gets nothing when the pointer leaves. */
  onPoint?(place?: Place): void;
  onPick?(place: Place): void;
  onDrag?(drag: Drag): void;
  /** Makes the plot focusable. Each of the two is −1, 0 or 1, for right and up. */
  onArrow?(right: number, up: number): void;
  onEnter?(): void;
  onWheel?(event: WheelEvent): void;
  /** The figure's numbers, for those who cannot see it. They rest during playback or a drag. */
  children?: ComponentChildren;
}

export const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A press that travels less than this is a click. */
const CLICK_PIXELS = 4;

function valueAt(scale: Scale | undefined, pixel: number): number | undefined {
  if (!scale) return undefined;
  const { values, pixels } = scale;
  return values[0] + ((pixel - pixels[0]) / (pixels[1] - pixels[0])) * (values[1] - values[0]);
}

function placeAt(controls: Controls | undefined, x: number, y: number): Place {
  const spot = controls?.hotspots.findLast(
    ({ area }) => area.left <= x && x <= area.right && area.top <= y && y <= area.bottom,
  );
  return { x: valueAt(controls?.x, x), y: valueAt(controls?.y, y), target: spot?.target };
}

/** A figure from the core, on a canvas that fills its box and is sharp at any pixel ratio. */
export function Plot({
  figure,
  label,
  onResize,
  onPick,
  onDrag,
  onArrow,
  onWheel,
  ...props
}: Props) {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const controls = useRef<Controls | undefined>(undefined);
  const press = useRef<{ start: Place; last: [number, number]; travel: number } | null>(null);
  const tip = useSignal<{ text: string; x: number; y: number } | null>(null);
  const [pixels, scale] = [useSize(box).value, zoom.value];
  // Larger type is a smaller figure, magnified.
  const size = useMemo(
    () => ({ width: pixels.width / scale, height: pixels.height / scale }),
    [pixels, scale],
  );
  const focused = useComputed(() => focus.value.states).value;
  const [colours, ratio] = [theme.value, pixelRatio.value];

  useEffect(() => {
    if (size.width > 0) onResize?.(size);
  }, [size]);

  const placeUnder = (x: number, y: number) => {
    controls.current ??= figure && figureControls(figure, { ...size, theme: colours, focus: [] });
    return placeAt(controls.current, x / scale, y / scale);
  };

  useLayoutEffect(() => {
    const element = canvas.current;
    if (!element || !figure || size.width < 1 || size.height < 1) return;
    const [width, height] = [Math.round(pixels.width * ratio), Math.round(pixels.height * ratio)];
    if (element.width !== width || element.height !== height)
      Object.assign(element, { width, height });
    // An opaque canvas is quicker to put on the screen.
    element.getContext("2d", { alpha: false });
    drawFigure(element, figure, { ...size, theme: colours, focus: focused });
    controls.current = undefined;
    // A pointer at rest is now over other numbers.
    const held = tip.peek();
    const text = held && placeUnder(held.x, held.y).target?.tip;
    tip.value = held && text ? { ...held, text } : null;
  }, [figure, size, colours, ratio, focused]);

  useExportable(box, () => {
    if (!figure) return undefined;
    const surface = { ...size, theme: colours, focus: [] };
    return {
      label,
      size,
      svg: () => figureSvg(figure, surface),
      draw: (canvas) => drawFigure(canvas, figure, surface),
    };
  });

  const locate = (event: PointerEvent) => placeUnder(event.offsetX, event.offsetY);
  const move = (event: PointerEvent) => {
    const place = locate(event);
    const held = press.current;
    if (held) {
      const moved: [number, number] = [event.clientX - held.last[0], event.clientY - held.last[1]];
      held.last = [event.clientX, event.clientY];
      held.travel += Math.hypot(...moved);
      if (held.travel >= CLICK_PIXELS && onDrag) {
        tip.value = null;
        return onDrag({ ...place, moved, start: held.start });
      }
    }
    const { state, arc, tip: text } = place.target ?? {};
    if (props.onPoint) props.onPoint(place);
    else
      pointAt({ states: state === undefined ? [] : [state], arcs: arc === undefined ? [] : [arc] });
    tip.value = text ? { text, x: event.offsetX, y: event.offsetY } : null;
  };

  const { onPointerEnter, onPointerLeave } = onEnterAndLeave(
    () => {},
    () => {
      tip.value = null;
      props.onPoint?.();
      pointAt();
    },
  );

  // A figure that stops taking keys must not drop the focus.
  const idleTabIndex = document.activeElement === canvas.current ? -1 : undefined;

  return (
    <div ref={box} class={`plot ${props.class ?? ""}`}>
      <canvas
        ref={canvas}
        role="img"
        aria-label={label}
        tabIndex={onArrow ? 0 : idleTabIndex}
        onWheel={onWheel}
        onKeyDown={(event) => {
          if (event.key === "Enter") props.onEnter?.();
          const arrow = ARROWS[event.key];
          if (!arrow || !onArrow) return;
          event.preventDefault();
          onArrow(...arrow);
        }}
        onPointerDown={(event) => {
          press.current = { start: locate(event), last: [event.clientX, event.clientY], travel: 0 };
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerMove={move}
        onPointerUp={(event) => {
          if (press.current && press.current.travel < CLICK_PIXELS) onPick?.(locate(event));
        }}
        onLostPointerCapture={() => {
          press.current = null;
        }}
        onPointerEnter={onPointerEnter}
        onPointerLeave={onPointerLeave}
      />
      <Tip tip={tip} within={pixels} />
      {props.children && !isInMotion.value && <div class="visually-hidden">{props.children}</div>}
    </div>
  );
}

interface TipProps {
  tip: { value: { text: string; x: number; y: number } | null };
  within: Size;
}

function Tip({ tip: { value: tip }, within }: TipProps) {
  if (!tip) return null;
  const isLong = tip.text.includes("\n");
  const side =
    tip.x > within.width / 2
      ? { right: `${within.width - tip.x + 12}px` }
      : { left: `${tip.x + 12}px` };
  const place = isLong
    ? { right: 0, bottom: `${within.height - tip.y + 14}px` }
    : { ...side, top: `${Math.max(0, tip.y - 34)}px` };
  return (
    <div class={isLong ? "tip long" : "tip"} style={place}>
      {tip.text}
    </div>
  );
}
