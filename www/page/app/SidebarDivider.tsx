// The divider that resizes the sidebar. Unlike the dividers between panels it works in pixels,
// because the sidebar keeps its width when the window is resized.

import { useSignal } from "@preact/signals";
import { clamp } from "../widgets/clamp";

/** The sidebar's least width, in pixels. Its greatest is half the window. */
const MIN_WIDTH = 260;
/** How far one press of an arrow key moves the divider, in pixels. */
const KEY_STEP = 24;
const KEY_DIRECTIONS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Shows the divider, which is moved by dragging or with the arrow keys. */
export function SidebarDivider() {
  // Screen readers announce the divider's position as a percentage of the window's width. The first
  // value is only an estimate, since nothing is measured until the divider moves.
  const percent = useSignal(24);
  /** Sets the sidebar's width in pixels, or restores the default if no width is given. */
  const setWidth = ({ currentTarget }: Event, requestedWidth?: number) => {
    const { style } = (currentTarget as Element).parentElement as HTMLElement;
    const width = clamp(requestedWidth ?? 0, MIN_WIDTH, innerWidth / 2);
    // The page's CSS grid takes the sidebar's width from the property `--side`.
    style.setProperty("--side", requestedWidth === undefined ? "" : `${width}px`);
    percent.value = Math.round(
      (100 * (currentTarget as Element).getBoundingClientRect().left) / innerWidth,
    );
  };
  return (
    <hr
      class="divider between-columns sidebar-edge"
      tabIndex={0}
      aria-label="Sidebar width"
      aria-orientation="vertical"
      aria-valuenow={percent.value}
      title="Drag to resize. Double-click to put back."
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && setWidth(event, event.clientX)
      }
      onDblClick={(event) => setWidth(event)}
      onKeyDown={(event) => {
        const direction = KEY_DIRECTIONS[event.key];
        if (!direction) return;
        event.preventDefault();
        setWidth(event, event.currentTarget.getBoundingClientRect().left + direction * KEY_STEP);
      }}
    />
  );
}
