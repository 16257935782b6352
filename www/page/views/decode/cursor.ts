// Navigation through the frames of a decode: the animated cursor that marks the current frame, and
// the click and wheel handlers shared by the plots whose x axis is time.

import { effect, signal, untracked } from "@preact/signals";
import { results } from "../../engine/results";
import type { PlotPoint } from "../../panels/Plot";
import { isPlaying } from "../../panels/playback";
import { playbackSpeed } from "../../panels/Transport";
import { clamp } from "../../widgets/clamp";
import { prefersReducedMotion } from "../../widgets/display";
import { navigate, workspace } from "../../workspace/store";

/** How long the cursor takes to move to a neighbouring frame. */
const ANIMATION_MS = 280;
/** A shorter animation than this would not be seen, so the cursor jumps instead. */
const MIN_ANIMATION_MS = 80;
const WHEEL_PIXELS_PER_FRAME = 24;

/** The cursor's position in frames. It is fractional while the cursor moves between two frames. */
export const cursor = signal(0);

// Moves the cursor to the current frame. Only a move of at most one frame is animated. `window`
// holds the current frame, the last frame, and the number of frames that fit in the trellis
// (`span`).
effect(() => {
  const window = results.trellis?.window;
  if (!window) return;
  const [from, to] = [cursor.peek(), window.current];
  const duration = untracked(() => {
    if (prefersReducedMotion.value || Math.abs(to - from) > 1 || to === from) return 0;
    // During playback, the animation takes at most 90% of the time between two frames.
    return isPlaying.value
      ? Math.min(ANIMATION_MS, 900 / playbackSpeed(window.lastFrame))
      : ANIMATION_MS;
  });
  if (duration < MIN_ANIMATION_MS) {
    cursor.value = to;
    return;
  }
  const startTime = performance.now();
  let request = requestAnimationFrame(function animate() {
    const fraction = (performance.now() - startTime) / duration;
    // Quadratic ease-out.
    cursor.value = fraction < 1 ? from + (to - from) * fraction * (2 - fraction) : to;
    if (fraction < 1) request = requestAnimationFrame(animate);
  });
  return () => cancelAnimationFrame(request);
});

/** Stops playback and shows the existing frame that is nearest to `frame`. */
export function goToFrame(frame: number): void {
  isPlaying.value = false;
  navigate({ frame: clamp(Math.round(frame), 0, results.summary?.numFrames ?? 0) });
}

/** The scrolled pixels that do not yet add up to a whole frame. */
let scrollRemainder = 0;

/**
 * Props for a `Plot` over time. A click goes to that frame, and the wheel moves through the frames
 * if they do not all fit.
 */
export const timeAxisHandlers = {
  onPick: ({ target }: PlotPoint) => target?.frame !== undefined && goToFrame(target.frame),
  onWheel(event: WheelEvent) {
    const window = results.trellis?.window;
    const pageScrolls = document.documentElement.scrollHeight > innerHeight;
    // Vertical scrolling is left to the page if the page can scroll, unless Shift is held.
    const pixels = event.deltaX || (event.shiftKey || !pageScrolls ? event.deltaY : 0);
    // With Ctrl, the wheel zooms the page.
    if (!window || window.span > window.lastFrame || pixels === 0 || event.ctrlKey) return;
    event.preventDefault();
    scrollRemainder += pixels;
    goToFrame(
      Math.min(workspace.frame, window.lastFrame) +
        Math.trunc(scrollRemainder / WHEEL_PIXELS_PER_FRAME),
    );
    scrollRemainder %= WHEEL_PIXELS_PER_FRAME;
  },
};
