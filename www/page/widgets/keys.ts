// Keyboard support: page-wide shortcuts, and the directions of the arrow keys.
import { useEffect } from "preact/hooks";
import { useLatest } from "./latest";

/** The direction of each arrow key, by `KeyboardEvent.key`. */
export const ARROW_DIRECTIONS: Record<string, [right: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Returns whether the focused control uses this key itself, in which case no shortcut applies. */
function isUsedByControl(event: KeyboardEvent): boolean {
  const target = event.composedPath()[0];
  if (!(target instanceof Element)) return false;
  // A text field has its own undo and other Ctrl or ⌘ shortcuts.
  if (event.ctrlKey || event.metaKey) return target.matches("input[type=text], textarea");
  // A slider ignores Space, whereas Space activates a button or a link.
  if (event.key === " " && target.matches("input[type=range]")) return false;
  if (event.key === " " && target.matches("button:not([aria-disabled]), summary, a")) return true;
  // These controls take no text, so a character key is free for shortcuts, unless it is Space.
  if (
    event.key.length === 1 &&
    target.matches("input[type=range], input[type=checkbox], input[type=radio]")
  )
    return event.key === " ";
  return target.matches("input, select, textarea, [contenteditable=true], dialog *");
}

/**
 * Binds page-wide shortcuts while the component is mounted. Keys are named as in
 * `KeyboardEvent.key`. The prefix `Mod-` means Ctrl or ⌘, and a capital letter after it means Shift
 * as well.
 */
export function useKeys(actions: Record<string, () => void>): void {
  const latest = useLatest(actions);
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      if (event.defaultPrevented || event.altKey || isUsedByControl(event)) return;
      const letter = event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
      const action = latest.current[event.ctrlKey || event.metaKey ? `Mod-${letter}` : event.key];
      if (action) event.preventDefault();
      action?.();
    };
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, []);
}

/** Props for an element that may scroll. A keyboard can scroll it only if it can take the focus. */
export const SCROLLABLE = { tabIndex: 0 };
