// Detects when results are changing too fast to read: during playback, or while the user drags a
// control such as the beam width θ. Components then skip costly updates that nobody could read in
// time, such as the tables for screen readers.
import { computed, effect, signal } from "@preact/signals";
import { results } from "../engine/results";
import { isPlaying } from "./playback";

/**
 * The engine sends new data for the current frame (a frame result) after each change of frame or
 * settings. One that arrives within this time of the previous one counts as scrubbing.
 */
const SETTLE_MS = 150;

/** True from the second of two frame results in quick succession, as in a drag, until they stop. */
export const isScrubbing = signal(false);
const isSliderHeld = signal(false);
/** True while the pointer is down on a figure whose contents can be dragged. */
export const isFigureHeld = signal(false);
/** True during playback or scrubbing, or while a slider is held. */
export const isInMotion = computed(
  () => isPlaying.value || isScrubbing.value || isSliderHeld.value,
);

addEventListener("pointerdown", ({ target }) => {
  isSliderHeld.value = target instanceof HTMLInputElement && target.type === "range";
  isFigureHeld.value = target instanceof Element && target.matches(".draggable canvas");
});
// A context menu or another window can swallow `pointerup`, so those events also release the
// slider or the figure.
for (const end of ["pointerup", "pointercancel", "contextmenu", "blur"])
  addEventListener(end, () => {
    isSliderHeld.value = false;
    isFigureHeld.value = false;
  });

/** The timer that runs for `SETTLE_MS` after each frame result. */
let settleTimer: ReturnType<typeof setTimeout> | undefined;

effect(() => {
  if (!results.frame || isPlaying.peek()) return;
  isScrubbing.value = settleTimer !== undefined;
  clearTimeout(settleTimer);
  settleTimer = setTimeout(() => {
    settleTimer = undefined;
    isScrubbing.value = false;
  }, SETTLE_MS);
});
