// A draggable divider that resizes two rows or two columns (tracks) of its parent CSS grid. The
// grid must take its tracks' sizes from custom properties in `fr` units, named `--row-1`,
// `--column-2` and so on. The divider overrides those properties.

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "./clamp";
import { ARROW_DIRECTIONS } from "./keys";

const MIN_TRACK_PIXELS = { row: 110, column: 300 };
/** How far an arrow key moves the divider, as a fraction of the two tracks' total size. */
const KEY_STEP = 0.04;

/**
 * The track sizes that the user has set, by the grid's class and then by property. They last until
 * the page is closed.
 */
const userSizes = new Map<string, Map<string, string>>();

interface Props {
  kind: "row" | "column";
  /** The two tracks to resize, numbered from 1. The divider lies after the first. */
  tracks: [number, number];
  /**
   * The grid lines between which the divider runs, in CSS notation. By default it crosses the whole
   * grid.
   */
  span?: string;
}

export function Divider({ kind, tracks, span = "1 / -1" }: Props) {
  const element = useRef<HTMLHRElement>(null);
  const press = useRef<{ at: number; share: number } | null>(null);
  // The first track's share, for screen readers.
  const percent = useSignal(50);
  const grid = () => element.current?.parentElement as HTMLElement;
  const properties = tracks.map((track) => `--${kind}-${track}`);
  const gridLines = `${tracks[0]} / ${tracks[0] + 1}`;

  /**
   * Returns the two tracks' total size in pixels and in `fr`, and the first track's share of it.
   */
  const measure = () => {
    const style = getComputedStyle(grid());
    const sizes = style.getPropertyValue(`grid-template-${kind}s`).split(" ");
    const [firstPixels = 0, secondPixels = 0] = tracks.map((track) =>
      Number.parseFloat(sizes[track - 1] ?? ""),
    );
    const [firstFr = 1, secondFr = 1] = properties.map((name) =>
      Number.parseFloat(style.getPropertyValue(name)),
    );
    const totalFr = firstFr + secondFr;
    return { pixels: firstPixels + secondPixels || 1, share: firstFr / totalFr, totalFr };
  };
  /** Applies the user's sizes to the grid. */
  const applySizes = () => {
    grid().style.position = "relative";
    for (const name of properties) grid().style.removeProperty(name);
    for (const [name, size] of userSizes.get(grid().className) ?? [])
      grid().style.setProperty(name, size);
    percent.value = Math.round(100 * measure().share) || 50;
  };
  /**
   * Gives the first track this share of the total. With no argument, it restores the default sizes.
   */
  const move = (requestedShare?: number) => {
    const { pixels, totalFr } = measure();
    const minShare = Math.min(MIN_TRACK_PIXELS[kind] / pixels, 0.5);
    const share = clamp(requestedShare ?? 0, minShare, 1 - minShare);
    const sizes = userSizes.get(grid().className) ?? new Map<string, string>();
    properties.forEach((name, i) => {
      if (requestedShare === undefined) sizes.delete(name);
      else sizes.set(name, `${totalFr * (i === 0 ? share : 1 - share)}fr`);
    });
    userSizes.set(grid().className, sizes);
    applySizes();
  };
  useLayoutEffect(applySizes, []);
  const pointerPosition = (event: PointerEvent) => (kind === "row" ? event.clientY : event.clientX);

  return (
    <hr
      ref={element}
      class={`divider between-${kind}s`}
      style={
        kind === "row"
          ? { gridRow: gridLines, gridColumn: span }
          : { gridColumn: gridLines, gridRow: span }
      }
      tabIndex={0}
      aria-label={kind === "row" ? "Panel heights" : "Panel widths"}
      aria-orientation={kind === "row" ? "horizontal" : "vertical"}
      aria-valuenow={percent.value}
      title="Drag to resize. Double-click to put back."
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        press.current = { at: pointerPosition(event), share: measure().share };
      }}
      onPointerMove={(event) => {
        if (press.current)
          move(
            press.current.share + (pointerPosition(event) - press.current.at) / measure().pixels,
          );
      }}
      onLostPointerCapture={() => {
        press.current = null;
      }}
      onDblClick={() => move()}
      onKeyDown={(event) => {
        const direction = ARROW_DIRECTIONS[event.key];
        if (!direction) return;
        event.preventDefault();
        const [right, up] = direction;
        move(measure().share + (right - up) * KEY_STEP);
      }}
    />
  );
}
