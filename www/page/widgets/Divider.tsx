// A gap of a grid that can be dragged. The grid sizes its tracks by `--row-1: 3fr`, `--column-2`, ….
import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

const SMALLEST_PIXELS = { row: 110, column: 300 };
const KEY_SHARE = 0.04;
const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** By a grid's class: the sizes that the user has given its tracks, while the page is open. */
const chosen = new Map<string, Map<string, string>>();

interface Props {
  kind: "row" | "column";
  /** The track before it, from 1, and the one that takes up the difference. */
  tracks: [number, number];
  /** The grid lines between which it runs. */
  span?: string;
}

export function Divider({ kind, tracks, span = "1 / -1" }: Props) {
  const element = useRef<HTMLHRElement>(null);
  const press = useRef<{ at: number; share: number } | null>(null);
  const percent = useSignal(50);
  const grid = () => element.current?.parentElement as HTMLElement;
  const names = tracks.map((track) => `--${kind}-${track}`);
  const own = `${tracks[0]} / ${tracks[0] + 1}`;

  const measure = () => {
    const style = getComputedStyle(grid());
    const sizes = style.getPropertyValue(`grid-template-${kind}s`).split(" ");
    const [first = 0, second = 0] = tracks.map((track) =>
      Number.parseFloat(sizes[track - 1] ?? ""),
    );
    const [a = 1, b = 1] = names.map((name) => Number.parseFloat(style.getPropertyValue(name)));
    return { pixels: first + second || 1, share: a / (a + b), fractions: a + b };
  };
  const show = () => {
    grid().style.position = "relative";
    for (const name of names) grid().style.removeProperty(name);
    for (const [name, size] of chosen.get(grid().className) ?? [])
      grid().style.setProperty(name, size);
    percent.value = Math.round(100 * measure().share) || 50;
  };
  /** Without a share, it goes back to where it began. */
  const move = (wanted?: number) => {
    const { pixels, fractions } = measure();
    const least = Math.min(SMALLEST_PIXELS[kind] / pixels, 0.5);
    const share = Math.max(least, Math.min(wanted ?? 0, 1 - least));
    const sizes = chosen.get(grid().className) ?? new Map<string, string>();
    names.forEach((name, place) => {
      if (wanted === undefined) sizes.delete(name);
      else sizes.set(name, `${fractions * (place === 0 ? share : 1 - share)}fr`);
    });
    chosen.set(grid().className, sizes);
    show();
  };
  useLayoutEffect(show, []);
  const along = (event: PointerEvent) => (kind === "row" ? event.clientY : event.clientX);

  return (
    <hr
      ref={element}
      class={`divider between-${kind}s`}
      style={
        kind === "row" ? { gridRow: own, gridColumn: span } : { gridColumn: own, gridRow: span }
      }
      tabIndex={0}
      aria-label={kind === "row" ? "Panel heights" : "Panel widths"}
      aria-orientation={kind === "row" ? "horizontal" : "vertical"}
      aria-valuenow={percent.value}
      title="Drag to resize. Double-click to put back."
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        press.current = { at: along(event), share: measure().share };
      }}
      onPointerMove={(event) => {
        if (press.current)
          move(press.current.share + (along(event) - press.current.at) / measure().pixels);
      }}
      onLostPointerCapture={() => {
        press.current = null;
      }}
      onDblClick={() => move()}
      onKeyDown={(event) => {
        const direction = KEYS[event.key];
        if (!direction) return;
        event.preventDefault();
        move(measure().share + direction * KEY_SHARE);
      }}
    />
  );
}
