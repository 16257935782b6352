// The display's settings as signals: colour theme, pixel ratio, font size and reduced motion. CSS
// applies them to most of the page, but canvases and scripted animations must read them here.
import { computed, signal } from "@preact/signals";
import type { Colour, Theme } from "../../../js/wasm/tropiscope.js";

/** Returns a signal that says whether the media query matches. */
function mediaSignal(query: string) {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => {
    matches.value = list.matches;
  });
  return matches;
}

export const prefersReducedMotion = mediaSignal("(prefers-reduced-motion: reduce)");
/** Whether the window is so narrow that the style sheets put the sidebar under the view. */
export const isNarrow = mediaSignal("(width < 62rem)");
const prefersDark = mediaSignal("(prefers-color-scheme: dark)");

export const pixelRatio = signal(devicePixelRatio);
// A media query can only test one ratio, so a new query is made after each change.
(function watchPixelRatio() {
  pixelRatio.value = devicePixelRatio;
  const current = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  current.addEventListener("change", watchPixelRatio, { once: true });
})();

/** Returns a CSS custom property's colour as opaque RGBA. The property must be in hexadecimal. */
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

/** The style sheet's colours, for the figures that the Rust core draws. */
export const theme = computed<Theme>(() => {
  // Reading the signal makes the colours update when the colour scheme changes.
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

/** Whether presentation mode is on, which enlarges the page for a projector. */
export const isPresenting = signal(false);

/**
 * The root font size relative to 16 pixels. Presentation mode and the browser's settings change it.
 */
export const fontScale = signal(1);

function measureFontScale(): void {
  fontScale.value = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
}
measureFontScale();

export function togglePresenting(): void {
  isPresenting.value = document.documentElement.classList.toggle("presenting");
  measureFontScale();
}
