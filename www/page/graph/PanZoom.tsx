// The SVG element that holds a graph. It pans and zooms with d3-zoom, moves the keyboard focus
// between states and arcs with the arrow keys, and registers the graph for export.
import { type Signal, useComputed, useSignal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { ComponentChildren, RefObject } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { useExportable } from "../panels/exportables";
import { fontScale } from "../widgets/display";
import { IconButton } from "../widgets/IconButton";
import { ARROW_DIRECTIONS } from "../widgets/keys";
import { type Size, useSize } from "../widgets/size";
import { MARGIN, statePositions } from "./choose-layout";
import { standaloneSvg } from "./export-svg";
import type { FittedGraph } from "./layout";

/** The user's pan and zoom. Its field `k` is the zoom factor. */
export type Camera = Signal<ZoomTransform>;

/** Returns a new camera. Graphs that share a camera pan and zoom together. */
export function useCamera(): Camera {
  return useSignal(zoomIdentity);
}

/** The width in pixels reserved for the zoom buttons, so that they cover no label. */
const BUTTON_COLUMN = 28;
/** How far Shift and an arrow key pan, in pixels before zooming. */
const PAN_STEP = 40;
/**
 * A CSS selector for a state or for its handle (`data-knob`), which is the + from which the user
 * drags a new arc in the drawing editor.
 */
export const STATE_OR_HANDLE = "[data-state], [data-knob]";

/** Returns the size available to the graph inside the element that contains a `PanZoom`. */
export function useViewport(container: RefObject<Element | null>): Size {
  const { width, height } = useSize(container).value;
  const graphWidth = Math.max(width - BUTTON_COLUMN * fontScale.value, 0);
  return useMemo(() => ({ width: graphWidth, height }), [graphWidth, height]);
}

interface Props {
  /** The accessible name, which the Export dialog also uses. */
  label: string;
  fitted: FittedGraph;
  camera: Camera;
  /** False if this is the previous graph, shown while a newer graph's layout is computed. */
  isCurrent: boolean;
  /**
   * Is called whenever the pan and zoom are reset, as by the Fit button. Only the drawing editor
   * passes it. With it, the view stays still when states are added or removed, and dragging a state
   * does not pan.
   */
  onFit?(): void;
  children: ComponentChildren;
}

/** Shows its children, which are the graph's shapes in layout units, with buttons to zoom. */
export function PanZoom({ label, fitted, camera, isCurrent, onFit, children }: Props) {
  const { layout, scale, offset, labelFontSize, nameFontSize, hidden } = fitted;
  const box = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  // A d3-zoom behaviour, which writes the user's gestures to the camera.
  const behaviour = useMemo(() => {
    const zoomBehaviour = zoom<SVGSVGElement, unknown>()
      .scaleExtent([0.5, 24])
      .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
        camera.value = event.transform;
      });
    const isPressOnState = ({ type, target }: Event) =>
      type !== "wheel" && (target as Element).closest(STATE_OR_HANDLE) !== null;
    return onFit
      ? zoomBehaviour.filter((event) => !event.button && !isPressOnState(event))
      : zoomBehaviour;
  }, [camera]);
  const svgSelection = () => select(svg.current as SVGSVGElement);

  useEffect(() => {
    svgSelection().call(behaviour).on("dblclick.zoom", null);
    // Another graph may move a shared camera, and d3 must then be told.
    return camera.subscribe((transform) => {
      if (svg.current && zoomTransform(svg.current) !== transform)
        behaviour.transform(svgSelection(), transform);
    });
  }, [behaviour]);

  const refit = () => {
    behaviour.transform(svgSelection(), zoomIdentity);
    onFit?.();
  };
  // A different set of states resets the pan and zoom, except in the drawing editor.
  const statesKey = onFit ? "" : Object.keys(layout.nodes).sort().join();
  useEffect(refit, [statesKey]);

  // The group that holds the shapes, in layout units. Other code finds it by its class, `sheet`.
  const shapeGroup = useRef<SVGGElement>(null);
  useExportable(
    box,
    () => ({
      label,
      size: { width: layout.width + 2 * MARGIN, height: layout.height + 2 * MARGIN },
      svg: (options) => standaloneSvg(shapeGroup.current as SVGGElement, layout, options),
      places: statePositions(layout),
    }),
    isCurrent,
  );

  return (
    <div ref={box} class="pan-zoom">
      <svg
        ref={svg}
        class="graph"
        style={{ "--small": `${labelFontSize}px`, "--large": `${nameFontSize}px` }}
        aria-label={label}
        onKeyDown={(event) => {
          const direction = ARROW_DIRECTIONS[event.key];
          if (!direction || event.defaultPrevented) return;
          event.preventDefault();
          const [right, up] = direction;
          if (event.shiftKey)
            return behaviour.translateBy(svgSelection(), -right * PAN_STEP, up * PAN_STEP);
          const shapes = [...event.currentTarget.querySelectorAll<SVGElement>("[tabindex]")];
          // Right and down go to the next state or arc, and left and up to the previous one.
          const step = right - up;
          shapes.at((shapes.indexOf(event.target as SVGElement) + step) % shapes.length)?.focus();
        }}
      >
        <g transform={useComputed(() => camera.value.toString())}>
          <g ref={shapeGroup} class="sheet" transform={`translate(${offset}) scale(${scale})`}>
            {children}
          </g>
        </g>
      </svg>
      <span class="zoom-buttons">
        {hidden.size > 0 && <span class="hint zoom-note">Zoom in</span>}
        <IconButton
          icon="plus"
          label="Zoom in"
          onClick={() => behaviour.scaleBy(svgSelection(), 1.5)}
        />
        <IconButton
          icon="minus"
          label="Zoom out"
          onClick={() => behaviour.scaleBy(svgSelection(), 1 / 1.5)}
        />
        <IconButton icon="fit" label="Fit the graph" onClick={refit} />
      </span>
    </div>
  );
}
