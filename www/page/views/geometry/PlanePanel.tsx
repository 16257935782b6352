// The panel for a topic's main figure, with buttons that zoom, pan and fit its plane.
//
// The figure fits its contents until the user changes them by hand. From then on it keeps its part
// of the plane, the workspace's `planeArea`, so that the axes stay still under the pointer.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Point } from "../../../messages/workspace";
import {
  type GeometryFigure,
  type Pointer,
  shownArea,
  snapped,
  type VisibleArea,
} from "../../../wasm-geometry/tropiscope.js";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import type { PlotDrag, PlotPoint, PlotProps } from "../../panels/Plot";
import { clamp } from "../../widgets/clamp";
import { isNarrow } from "../../widgets/display";
import { IconButton } from "../../widgets/IconButton";
import { SCROLLABLE } from "../../widgets/keys";
import { embeddedPanels, type PanelId } from "../../workspace/panel-ids";
import { MAX_COORDINATE } from "../../workspace/schema";
import { navigate, workspace } from "../../workspace/store";
import { KEY_STEP } from "../algebra/LinePanel";

const ZOOM_FACTOR = 1.4;
/** The wheel's travel, in pixels, that zooms by that factor. */
const WHEEL_PIXELS = 200;
/** The least and the greatest half width to which the user can zoom. */
const REACH_RANGE = [1e-6, 1e13] as const;
/** How far one press of an arrow key pans, as a share of the half width. */
const PAN_SHARE = 0.2;

/** The figure of the panel that is on the page. */
let mainFigure: GeometryFigure | undefined;

/** Returns the part of the plane that the main figure shows. */
export function currentArea(): VisibleArea | undefined {
  return workspace.planeArea ?? (mainFigure && shownArea(mainFigure));
}

/** Makes the main figure keep the part of the plane that it shows now. Call it before an edit. */
export function keepArea(): void {
  navigate({ planeArea: currentArea() ?? null });
}

/** Returns a copy of a figure that shows the given part of the plane, or fits its contents. */
export function withArea(figure: GeometryFigure, area: VisibleArea | undefined): GeometryFigure {
  const entries = Object.entries(figure).map(([kind, data]) => [kind, { ...data, area }]);
  return Object.fromEntries(entries);
}

export function toPointer({ x = 0, y = 0, pixel = 1 }: PlotPoint): Pointer {
  return { x, y, pixel };
}

const limited = (value: number) => clamp(value, -MAX_COORDINATE, MAX_COORDINATE);

/** Returns the nearest point to the pointer that has round coordinates. */
export function snappedPoint(point: PlotPoint): Point {
  const pointer = toPointer(point);
  return [limited(snapped(pointer.x, pointer)), limited(snapped(pointer.y, pointer))];
}

/** Returns a point after one press of an arrow key. */
export function steppedPoint([x, y]: Point, right: number, up: number): Point {
  // Rounding to twelve digits keeps rounding errors out of the point.
  const step = (value: number, by: number) => limited(Number((value + by * KEY_STEP).toFixed(12)));
  return [step(x, right), step(y, up)];
}

interface Props extends Omit<PlotProps<GeometryFigure>, "children"> {
  id: PanelId;
  title: string;
  /** A legend to put beside the title. */
  legend?: ComponentChildren;
  /** The sentences under the figure. */
  children: ComponentChildren;
}

/** Shows the figure over its sentences. While Pan is on, a drag or an arrow key moves the plane. */
export function PlanePanel({ id, title, legend, children, figure: data, ...plot }: Props) {
  const isPanning = useSignal(false);
  const { planeArea } = workspace;
  const figure = useMemo(() => data && withArea(data, planeArea ?? undefined), [data, planeArea]);
  useLayoutEffect(() => {
    mainFigure = figure;
    return () => {
      mainFigure = undefined;
    };
  }, [figure]);

  const changeArea = (change: (area: VisibleArea) => VisibleArea) => {
    const area = currentArea();
    if (area) navigate({ planeArea: change(area) });
  };
  /** Zooms out by a factor. The point under the pointer, or else the centre, stays in place. */
  const zoom = (factor: number, pointer: PlotPoint = {}) =>
    changeArea(({ centre, reach }) => {
      const { x = centre[0], y = centre[1] } = pointer;
      const ratio = clamp(reach * factor, ...REACH_RANGE) / reach;
      return {
        centre: [x + (centre[0] - x) * ratio, y + (centre[1] - y) * ratio],
        reach: reach * ratio,
      };
    });
  const zoomByWheel = (event: WheelEvent, pointer: PlotPoint) => {
    // Where the page scrolls, the wheel zooms only with Ctrl, which is also how a pinch arrives.
    if ((embeddedPanels || isNarrow.value) && !event.ctrlKey) return;
    event.preventDefault();
    zoom(ZOOM_FACTOR ** (event.deltaY / WHEEL_PIXELS), pointer);
  };
  const panHandlers = {
    onDrag: ({ moved: [right, down], pixel = 0 }: PlotDrag) =>
      changeArea(({ centre: [x, y], reach }) => ({
        centre: [x - right * pixel, y + down * pixel],
        reach,
      })),
    onArrow: (right: number, up: number) =>
      changeArea(({ centre: [x, y], reach }) => ({
        centre: [x + right * reach * PAN_SHARE, y + up * reach * PAN_SHARE],
        reach,
      })),
    onPick: undefined,
  };
  const editHandlers = {
    onDrag(drag: PlotDrag) {
      keepArea();
      plot.onDrag?.(drag);
    },
    onArrow(right: number, up: number) {
      keepArea();
      plot.onArrow?.(right, up);
    },
  };
  const buttons = (
    <span class="button-row">
      <IconButton icon="minus" label="Zoom out" onClick={() => zoom(ZOOM_FACTOR)} />
      <IconButton icon="plus" label="Zoom in" onClick={() => zoom(1 / ZOOM_FACTOR)} />
      <IconButton
        icon="pan"
        label="Pan"
        pressed={isPanning.value}
        onClick={() => {
          isPanning.value = !isPanning.value;
        }}
      />
      <IconButton icon="fit" label="Fit the view" onClick={() => navigate({ planeArea: null })} />
    </span>
  );
  return (
    <Panel
      id={id}
      title={title}
      class="column-panel main-figure"
      isOutdated={plot.isOutdated}
      aside={
        <>
          {legend}
          {buttons}
        </>
      }
    >
      <GeometryPlot
        {...plot}
        {...(isPanning.value ? panHandlers : editHandlers)}
        class={isPanning.value ? "turnable" : "draggable"}
        figure={figure}
        onWheel={zoomByWheel}
      />
      <p class="sentence" aria-live="polite" data-testid="verdict" {...SCROLLABLE}>
        {children}
      </p>
    </Panel>
  );
}
