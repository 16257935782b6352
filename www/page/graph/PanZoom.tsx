import { type Signal, useComputed, useSignal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Layout } from "../../messages/layout";
import { useExportable } from "../panels/exportables";
import { IconButton } from "../widgets/IconButton";
import { useSize } from "../widgets/size";
import { standaloneSvg } from "./standalone";

export type Camera = Signal<ZoomTransform>;

/** Graphs that share a camera pan and zoom together. */
export function useCamera(): Camera {
  return useSignal(zoomIdentity);
}

const MARGIN = 8;
/** Below this scale arc labels are only a smudge, and slow to paint. */
const SMALLEST_LEGIBLE = 0.4;
const LARGEST_FIT = 1.35;
const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [40, 0],
  ArrowRight: [-40, 0],
  ArrowUp: [0, 40],
  ArrowDown: [0, -40],
};

interface Props {
  label: string;
  layout: Layout;
  camera: Camera;
  /** False while it stands in for a newer graph. */
  isCurrent: boolean;
  children: ComponentChildren;
}

export function PanZoom({ label, layout, camera, isCurrent, children }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const { width, height } = useSize(box).value;
  const behaviour = useMemo(
    () =>
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([0.5, 24])
        .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
          camera.value = event.transform;
        }),
    [camera],
  );
  const target = () => select(svg.current as SVGSVGElement);

  useEffect(() => {
    target().call(behaviour).on("dblclick.zoom", null);
    return camera.subscribe((shared) => {
      if (svg.current && zoomTransform(svg.current) !== shared)
        behaviour.transform(target(), shared);
    });
  }, [behaviour]);

  const refit = () => behaviour.transform(target(), zoomIdentity);
  useEffect(refit, [Object.keys(layout.nodes).join()]);

  const drawing = useRef<SVGGElement>(null);
  useExportable(
    box,
    () => ({
      label,
      size: { width: layout.width + 2 * MARGIN, height: layout.height + 2 * MARGIN },
      svg: () => standaloneSvg(drawing.current as SVGGElement, layout, MARGIN),
      places: Object.entries(layout.nodes).flatMap(([name, { centre }]) =>
        name.startsWith("s") ? [[Number(name.slice(1)), ...centre] as const] : [],
      ),
    }),
    isCurrent,
  );

  const room = (size: number, needed: number) =>
    Math.max(size - 2 * MARGIN, 1) / Math.max(needed, 1);
  const fit = Math.min(room(width, layout.width), room(height, layout.height), LARGEST_FIT);
  const isDistant = useComputed(() => camera.value.k).value * fit < SMALLEST_LEGIBLE;
  const corner = [(width - fit * layout.width) / 2, (height - fit * layout.height) / 2];
  return (
    <div ref={box} class="pan-zoom">
      <svg
        ref={svg}
        class={isDistant ? "graph distant" : "graph"}
        aria-label={label}
        onKeyDown={(event) => {
          const pan = PAN_KEYS[event.key];
          if (!pan) return;
          event.preventDefault();
          if (event.shiftKey) return behaviour.translateBy(target(), ...pan);
          const parts = [...event.currentTarget.querySelectorAll<SVGElement>("[tabindex]")];
          const step = pan[0] + pan[1] > 0 ? -1 : 1;
          parts.at((parts.indexOf(event.target as SVGElement) + step) % parts.length)?.focus();
        }}
      >
        <g transform={useComputed(() => camera.value.toString())}>
          <g ref={drawing} transform={`translate(${corner}) scale(${fit})`}>
            {children}
          </g>
        </g>
      </svg>
      {isDistant && <span class="hint zoom-note">Zoom in for the labels</span>}
      <span class="button-row zoom-buttons">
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
