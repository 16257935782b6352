// While frames or values of θ fly past, what nobody could read or use meanwhile is left out.
import { computed, effect, signal } from "@preact/signals";
import { results } from "../engine/results";
import { isPlaying } from "./playback";

const REST_MS = 150;

/** From the second of two frames that come in quick succession, as in a drag, until they stop. */
export const isRushing = signal(false);
const isSliderHeld = signal(false);
export const isInMotion = computed(() => isPlaying.value || isRushing.value || isSliderHeld.value);

addEventListener("pointerdown", ({ target }) => {
  isSliderHeld.value = target instanceof HTMLInputElement && target.type === "range";
});
// A menu or another window can take the release.
for (const end of ["pointerup", "pointercancel", "contextmenu", "blur"])
  addEventListener(end, () => {
    isSliderHeld.value = false;
  });

let rest: ReturnType<typeof setTimeout> | undefined;

effect(() => {
  if (!results.frame || isPlaying.peek()) return;
  isRushing.value = rest !== undefined;
  clearTimeout(rest);
  rest = setTimeout(() => {
    rest = undefined;
    isRushing.value = false;
  }, REST_MS);
});
