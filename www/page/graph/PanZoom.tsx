import { type Signal, useComputed, useSignal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { ComponentChildren, RefObject } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Layout } from "../../messages/layout";
import { useExportable } from "../panels/exportables";
import { zoom as typeZoom } from "../widgets/display";
import { IconButton } from "../widgets/IconButton";
import { type Size, useSize } from "../widgets/size";
import { type Framing, MARGIN } from "./arrange";
import type { Crowding } from "./crowding";
import { standaloneSvg } from "./standalone";

export type Camera = Signal<ZoomTransform>;

/** Graphs that share a camera pan and zoom together. */
export function useCamera(): Camera {
  return useSignal(zoomIdentity);
}

/** The buttons have a column of their own, so that no label can come under them. */
const BUTTON_COLUMN = 28;
const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};

/** What is left for the drawing of the element that holds a `PanZoom`. */
export function useRoom(holder: RefObject<Element | null>): Size {
  const { width, height } = useSize(holder).value;
  const inner = Math.max(width - BUTTON_COLUMN * typeZoom.value, 0);
  return useMemo(() => ({ width: inner, height }), [inner, height]);
}

export interface Staged extends Framing, Crowding {
  layout: Layout;
}

interface Props {
  label: string;
  picture: Staged;
  camera: Camera;
  /** False while it stands in for a newer graph. */
  isCurrent: boolean;
  /** With it, the view holds still as states come and go, and a drag on one does not pan. */
  onFit?(): void;
  children: ComponentChildren;
}

export function PanZoom({ label, picture, camera, isCurrent, onFit, children }: Props) {
  const { layout, fit, corner, small, large, hidden } = picture;
  const box = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const behaviour = useMemo(() => {
    const made = zoom<SVGSVGElement, unknown>()
      .scaleExtent([0.5, 24])
      .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
        camera.value = event.transform;
      });
    const isOnState = ({ type, target }: Event) =>
      type !== "wheel" && (target as Element).closest("[data-state], [data-knob]") !== null;
    return onFit ? made.filter((event) => !event.button && !isOnState(event)) : made;
  }, [camera]);
  const target = () => select(svg.current as SVGSVGElement);

  useEffect(() => {
    target().call(behaviour).on("dblclick.zoom", null);
    return camera.subscribe((shared) => {
      if (svg.current && zoomTransform(svg.current) !== shared)
        behaviour.transform(target(), shared);
    });
  }, [behaviour]);

  const refit = () => {
    behaviour.transform(target(), zoomIdentity);
    onFit?.();
  };
  useEffect(refit, [onFit ? "" : Object.keys(layout.nodes).sort().join()]);

  const drawing = useRef<SVGGElement>(null);
  useExportable(
    box,
    () => ({
      label,
      size: { width: layout.width + 2 * MARGIN, height: layout.height + 2 * MARGIN },
      svg: (options) => standaloneSvg(drawing.current as SVGGElement, layout, options),
      places: Object.entries(layout.nodes).flatMap(([name, { centre }]) =>
        name.startsWith("s") ? [[Number(name.slice(1)), ...centre] as const] : [],
      ),
    }),
    isCurrent,
  );

  return (
    <div ref={box} class="pan-zoom">
      <svg
        ref={svg}
        class="graph"
        style={{ "--small": `${small}px`, "--large": `${large}px` }}
        aria-label={label}
        onKeyDown={(event) => {
          const pan = PAN_KEYS[event.key];
          if (!pan || event.defaultPrevented) return;
          event.preventDefault();
          if (event.shiftKey) return behaviour.translateBy(target(), ...pan);
          const parts = [...event.currentTarget.querySelectorAll<SVGElement>("[tabindex]")];
          const step = pan[0] + pan[1] > 0 ? -1 : 1;
          parts.at((parts.indexOf(event.target as SVGElement) + step) % parts.length)?.focus();
        }}
      >
        <g transform={useComputed(() => camera.value.toString())}>
          <g ref={drawing} class="sheet" transform={`translate(${corner}) scale(${fit})`}>
            {children}
          </g>
        </g>
      </svg>
      <span class="zoom-buttons">
        {hidden.size > 0 && <span class="hint zoom-note">Zoom in</span>}
        <IconButton icon="plus" label="Zoom in" onClick={() => behaviour.scaleBy(target(), 1.5)} />
        <IconButton
          icon="minus"
          label="Zoom out"
          onClick={() => behaviour.scaleBy(target(), 1 / 1.5)}
        />
        <IconButton icon="fit" label="Fit the graph" onClick={refit} />
      </span>
    </div>
  );
}
