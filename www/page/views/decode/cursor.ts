// Moving through the frames: the gliding cursor, and the gestures of the time-axis plots.
import { effect, signal, untracked } from "@preact/signals";
import { results } from "../../engine/results";
import type { Place } from "../../panels/Plot";
import { isPlaying } from "../../panels/playback";
import { speedFor } from "../../panels/Transport";
import { prefersStillness } from "../../widgets/display";
import { navigate, workspace } from "../../workspace/store";

const GLIDE_MS = 280;
/** Quicker than this, a glide would be over before it was seen. */
const SHORTEST_GLIDE_MS = 80;
const WHEEL_PIXELS_PER_FRAME = 24;

/** The frame on show, or a point on the way to it from its neighbour. */
export const cursor = signal(0);

effect(() => {
  const window = results.trellis?.window;
  if (!window) return;
  const [from, to] = [cursor.peek(), window.current];
  const duration = untracked(() => {
    if (prefersStillness.value || Math.abs(to - from) > 1 || to === from) return 0;
    return isPlaying.value ? Math.min(GLIDE_MS, 900 / speedFor(window.lastFrame)) : GLIDE_MS;
  });
  if (duration < SHORTEST_GLIDE_MS) {
    cursor.value = to;
    return;
  }
  const began = performance.now();
  let request = requestAnimationFrame(function glide() {
    const share = (performance.now() - began) / duration;
    cursor.value = share < 1 ? from + (to - from) * share * (2 - share) : to;
    if (share < 1) request = requestAnimationFrame(glide);
  });
  return () => cancelAnimationFrame(request);
});

export function goToFrame(frame: number): void {
  isPlaying.value = false;
  navigate({ frame: Math.max(0, Math.min(Math.round(frame), results.summary?.numFrames ?? 0)) });
}

let unspentScroll = 0;

export const timeGestures = {
  onPick: ({ target }: Place) => target?.frame !== undefined && goToFrame(target.frame),
  onWheel(event: WheelEvent) {
    const window = results.trellis?.window;
    const pageScrolls = document.documentElement.scrollHeight > innerHeight;
    const pixels = event.deltaX || (event.shiftKey || !pageScrolls ? event.deltaY : 0);
    if (!window || window.span > window.lastFrame || pixels === 0 || event.ctrlKey) return;
    event.preventDefault();
    unspentScroll += pixels;
    goToFrame(
      Math.min(workspace.frame, window.lastFrame) +
        Math.trunc(unspentScroll / WHEEL_PIXELS_PER_FRAME),
    );
    unspentScroll %= WHEEL_PIXELS_PER_FRAME;
  },
};
