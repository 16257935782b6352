// The canvas for a figure. The Rust core draws the figure, and reports its axes and its hotspots:
// the areas that stand for a state, an arc or a frame. This component sizes the canvas, turns
// pointer events into the figure's coordinates, shows tooltips, and registers the figure for
// export.

import { useComputed, useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Figure, HitMap, Scale, Surface, Target } from "../../../js/wasm/tropiscope.js";
import { drawFigure, figureHitMap, figureSvg } from "../../wasm/tropiscope.js";
import { fontScale, pixelRatio, theme } from "../widgets/display";
import { ARROW_DIRECTIONS } from "../widgets/keys";
import { type Size, useSize } from "../widgets/size";
import { useExportable } from "./exportables";
import { focus, hoverHandlers, setFocus } from "./focus";
import { isInMotion } from "./motion";

/**
 * The pointer's position on the figure's axes, if it has any, and the hotspot under the pointer.
 */
export interface PlotPoint {
  x?: number;
  y?: number;
  /** The length of a pixel along the x axis, in that axis's units. */
  pixel?: number;
  target?: Target;
}

export interface PlotDrag extends PlotPoint {
  /** The movement since the last event, in pixels to the right and down. */
  moved: [number, number];
  /** Where the drag began. It is the same object throughout one drag. */
  start: PlotPoint;
  /** Whether a finger drags. It may have been meant to scroll the page. */
  isTouch: boolean;
}

/** The functions of a WebAssembly module that draw its figures. */
export interface Renderer<Data> {
  draw(canvas: HTMLCanvasElement, figure: Data, surface: Surface): void;
  hitMap(figure: Data, surface: Surface): HitMap;
  svg(figure: Data, surface: Surface): string;
  tikz?(figure: Data, surface: Surface): string;
}

export interface PlotProps<Data> {
  /**
   * The data to draw. The canvas is redrawn whenever this is a new object, so callers memoise it.
   */
  figure: Data | undefined;
  /** Whether the figure is older than what the user has typed. It then cannot be exported. */
  isOutdated?: boolean;
  /** The accessible name, which the Export dialog also uses. */
  label: string;
  class?: string;
  onResize?(size: Size): void;
  /**
   * Gets the pointer's position, or nothing when it leaves, instead of setting the highlight that
   * the panels share.
   */
  onPoint?(point?: PlotPoint): void;
  /** Handles a click. */
  onPick?(point: PlotPoint): void;
  onDrag?(drag: PlotDrag): void;
  /** Is called when a press ends, whether or not it was a drag. */
  onRelease?(): void;
  /** Handles an arrow key, and makes the plot focusable. Each argument is −1, 0 or 1. */
  onArrow?(right: number, up: number): void;
  /** Handles the Enter key. */
  onEnter?(): void;
  onWheel?(event: WheelEvent, point: PlotPoint): void;
  /**
   * A table of the figure's numbers, for screen readers. It is left out during playback or a drag.
   */
  children?: ComponentChildren;
}

/** A press that travels less than this is a click. */
const CLICK_PIXELS = 4;

/** Returns the value at a pixel on a linear axis, or `undefined` if there is no axis. */
function valueAt(axis: Scale | undefined, pixel: number): number | undefined {
  if (!axis) return undefined;
  const { values, pixels } = axis;
  return values[0] + ((pixel - pixels[0]) / (pixels[1] - pixels[0])) * (values[1] - values[0]);
}

/** Returns the axis values and the topmost hotspot at a pixel of the figure. */
function plotPointAt(hitMap: HitMap | undefined, x: number, y: number): PlotPoint {
  const hotspot = hitMap?.hotspots.findLast(
    ({ area }) => area.left <= x && x <= area.right && area.top <= y && y <= area.bottom,
  );
  const axis = hitMap?.x;
  const pixel = axis && (axis.values[1] - axis.values[0]) / (axis.pixels[1] - axis.pixels[0]);
  return { x: valueAt(axis, x), y: valueAt(hitMap?.y, y), pixel, target: hotspot?.target };
}

const FIGURES: Renderer<Figure> = { draw: drawFigure, hitMap: figureHitMap, svg: figureSvg };

/** Shows one of the figures whose module is loaded with the page. */
export function Plot(props: PlotProps<Figure>) {
  return <RenderedPlot {...props} renderer={FIGURES} />;
}

/** Shows a figure on a canvas that fills its container and is sharp at any pixel ratio. */
export function RenderedPlot<Data>({
  renderer,
  figure,
  label,
  onResize,
  onPick,
  onDrag,
  onArrow,
  onWheel,
  ...props
}: PlotProps<Data> & { renderer: Renderer<Data> }) {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  // The figure's axes and hotspots, computed when the pointer first needs them after a redraw.
  const hitMap = useRef<HitMap | undefined>(undefined);
  // The pointer that is down: where it began, its last position, and the pixels it has travelled.
  const press = useRef<{ start: PlotPoint; last: [number, number]; travel: number } | null>(null);
  const tip = useSignal<{ text: string; x: number; y: number } | null>(null);
  const cssSize = useSize(box).value;
  const magnification = fontScale.value;
  // To enlarge its text, the figure is laid out at a smaller size and then magnified.
  const size = useMemo(
    () => ({ width: cssSize.width / magnification, height: cssSize.height / magnification }),
    [cssSize, magnification],
  );
  // The states that the user is pointing at, in this panel or another.
  const focusedStates = useComputed(() => focus.value.states).value;
  const colours = theme.value;
  const ratio = pixelRatio.value;

  useEffect(() => {
    if (size.width > 0) onResize?.(size);
  }, [size]);

  const plotPointUnder = (x: number, y: number) => {
    hitMap.current ??= figure
      ? renderer.hitMap(figure, { ...size, theme: colours, focus: [] })
      : undefined;
    return plotPointAt(hitMap.current, x / magnification, y / magnification);
  };

  useLayoutEffect(() => {
    const element = canvas.current;
    if (!element || !figure || size.width < 1 || size.height < 1) return;
    const [width, height] = [Math.round(cssSize.width * ratio), Math.round(cssSize.height * ratio)];
    if (element.width !== width || element.height !== height)
      Object.assign(element, { width, height });
    // An opaque canvas is quicker to put on the screen.
    element.getContext("2d", { alpha: false });
    renderer.draw(element, figure, { ...size, theme: colours, focus: focusedStates });
    hitMap.current = undefined;
    // The figure has changed under the pointer, so the tooltip's text must be updated.
    const oldTip = tip.peek();
    const text = oldTip && plotPointUnder(oldTip.x, oldTip.y).target?.tip;
    tip.value = oldTip && text ? { ...oldTip, text } : null;
  }, [figure, size, colours, ratio, focusedStates]);

  useExportable(
    box,
    () => {
      if (!figure) return undefined;
      const surface = { ...size, theme: colours, focus: [] };
      const { svg, tikz, draw } = renderer;
      return {
        label,
        size,
        svg: () => svg(figure, surface),
        tikz: tikz && (() => tikz(figure, surface)),
        draw: (canvas) => draw(canvas, figure, surface),
      };
    },
    !props.isOutdated,
  );

  const locate = (event: MouseEvent) => plotPointUnder(event.offsetX, event.offsetY);
  const move = (event: PointerEvent) => {
    const point = locate(event);
    const activePress = press.current;
    if (activePress) {
      const moved: [number, number] = [
        event.clientX - activePress.last[0],
        event.clientY - activePress.last[1],
      ];
      activePress.last = [event.clientX, event.clientY];
      activePress.travel += Math.hypot(...moved);
      if (activePress.travel >= CLICK_PIXELS && onDrag) {
        tip.value = null;
        return onDrag({
          ...point,
          moved,
          start: activePress.start,
          isTouch: event.pointerType === "touch",
        });
      }
    }
    const { state, arc, tip: text } = point.target ?? {};
    if (props.onPoint) props.onPoint(point);
    else
      setFocus({
        states: state === undefined ? [] : [state],
        arcs: arc === undefined ? [] : [arc],
      });
    tip.value = text ? { text, x: event.offsetX, y: event.offsetY } : null;
  };

  const { onPointerEnter, onPointerLeave } = hoverHandlers(
    () => {},
    () => {
      tip.value = null;
      props.onPoint?.();
      setFocus();
    },
  );

  // A focused plot stays focusable when it stops handling keys, so that the keyboard focus is not
  // lost.
  const idleTabIndex = document.activeElement === canvas.current ? -1 : undefined;

  return (
    <div ref={box} class={`plot ${props.class ?? ""}`}>
      <canvas
        ref={canvas}
        role="img"
        aria-label={label}
        tabIndex={onArrow ? 0 : idleTabIndex}
        onWheel={onWheel && ((event) => onWheel(event, locate(event)))}
        onKeyDown={(event) => {
          if (event.key === "Enter") props.onEnter?.();
          const arrow = ARROW_DIRECTIONS[event.key];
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
          props.onRelease?.();
        }}
        onPointerEnter={onPointerEnter}
        onPointerLeave={onPointerLeave}
      />
      <PlotTooltip tip={tip} plotSize={cssSize} />
      {props.children && !isInMotion.value && <div class="visually-hidden">{props.children}</div>}
    </div>
  );
}

interface TooltipProps {
  tip: { value: { text: string; x: number; y: number } | null };
  plotSize: Size;
}

/** Shows the tooltip. It reads the signal itself, so that the plot is not rendered on each move. */
function PlotTooltip({ tip: { value: tip }, plotSize }: TooltipProps) {
  if (!tip) return null;
  const isMultiline = tip.text.includes("\n");
  const side =
    tip.x > plotSize.width / 2
      ? { right: `${plotSize.width - tip.x + 12}px` }
      : { left: `${tip.x + 12}px` };
  const position = isMultiline
    ? { right: 0, bottom: `${plotSize.height - tip.y + 14}px` }
    : { ...side, top: `${Math.max(0, tip.y - 34)}px` };
  return (
    <div class={isMultiline ? "tip long" : "tip"} style={position}>
      {tip.text}
    </div>
  );
}
