import { useEffect, useRef } from "preact/hooks";

/** Whether the focused control has its own use for the key. */
function isTaken(event: KeyboardEvent): boolean {
  const target = event.composedPath()[0];
  if (!(target instanceof Element)) return false;
  if (event.ctrlKey || event.metaKey) return target.matches("input[type=text], textarea");
  if (event.key === " " && target.matches("input[type=range]")) return false;
  if (event.key === " " && target.matches("button:not([aria-disabled]), summary, a")) return true;
  if (
    event.key.length === 1 &&
    target.matches("input[type=range], input[type=checkbox], input[type=radio]")
  )
    return event.key === " ";
  return target.matches("input, select, textarea, [contenteditable=true], dialog *");
}

/** Shortcuts for the whole page, by `KeyboardEvent.key`. `Mod-` is Ctrl or ⌘. */
export function useKeys(actions: Record<string, () => void>): void {
  const latest = useRef(actions);
  latest.current = actions;
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      if (event.defaultPrevented || event.altKey || isTaken(event)) return;
      const letter = event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
      const action = latest.current[event.ctrlKey || event.metaKey ? `Mod-${letter}` : event.key];
      if (action) event.preventDefault();
      action?.();
    };
    window.addEventListener("keydown", listener);
    return () => window.removeEventListener("keydown", listener);
  }, []);
}

/** For an element that may scroll, which a keyboard can do only if it takes the focus. */
export const SCROLLABLE = { tabIndex: 0 };
