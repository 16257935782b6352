// What canvases must know of the screen, which CSS handles for everything else.
import { computed, signal } from "@preact/signals";
import type { Colour, Theme } from "../../../js/wasm/tropiscope.js";

function matching(query: string) {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => {
    matches.value = list.matches;
  });
  return matches;
}

export const prefersStillness = matching("(prefers-reduced-motion: reduce)");
/** Where the style sheets put the sidebar under the view. */
export const isNarrow = matching("(width < 62rem)");
const prefersDark = matching("(prefers-color-scheme: dark)");

export const pixelRatio = signal(devicePixelRatio);
(function watchPixelRatio() {
  pixelRatio.value = devicePixelRatio;
  const current = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  current.addEventListener("change", watchPixelRatio, { once: true });
})();

function colour(name: keyof Theme): Colour {
  const hex = getComputedStyle(document.documentElement)
    .getPropertyValue(`--${name}`)
    .trim()
    .slice(1);
  // The minifier shortens #ffffff to #fff.
  const channels =
    hex.length === 3 ? [...hex].map((digit) => digit + digit) : (hex.match(/../g) ?? []);
  const [red = 0, green = 0, blue = 0] = channels.map((channel) => Number.parseInt(channel, 16));
  return [red, green, blue, 1];
}

export const theme = computed<Theme>(() => {
  prefersDark.value;
  return {
    paper: colour("paper"),
    ink: colour("ink"),
    muted: colour("muted"),
    grid: colour("grid"),
    survivor: colour("survivor"),
    pruned: colour("pruned"),
    path: colour("path"),
    lost: colour("lost"),
    changed: colour("changed"),
    focus: colour("focus"),
  };
});

export const isPresenting = signal(false);

/** How much larger than usual type is, by presentation mode or by the browser's own setting. */
export const zoom = signal(1);

function measureZoom(): void {
  zoom.value = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
}
measureZoom();

export function togglePresenting(): void {
  isPresenting.value = document.documentElement.classList.toggle("presenting");
  measureZoom();
}
