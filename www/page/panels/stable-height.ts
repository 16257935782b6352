// Keeps the page's layout from jumping when text changes rapidly, during playback or a drag.
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isInMotion } from "./motion";

/**
 * Returns a ref for an element whose text changes with the frame or the pruning settings. During
 * playback or a drag the element can grow but cannot shrink.
 */
export function useStableHeight<Box extends HTMLElement>(): RefObject<Box | null> {
  const element = useRef<Box>(null);
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return;
    // Each new height becomes the minimum height.
    const observer = new ResizeObserver(() => {
      box.style.minHeight = getComputedStyle(box).height;
    });
    const release = () => {
      observer.disconnect();
      box.style.minHeight = "";
    };
    const unsubscribe = isInMotion.subscribe((isMoving) =>
      isMoving ? observer.observe(box) : release(),
    );
    return () => {
      unsubscribe();
      release();
    };
  }, []);
  return element;
}
