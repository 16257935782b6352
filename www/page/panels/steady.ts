import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isInMotion } from "./motion";

/** For text that changes with θ or the frame. In motion it may grow but not shrink, so nothing bounces. */
export function useSteadyHeight<Box extends HTMLElement>(): RefObject<Box | null> {
  const element = useRef<Box>(null);
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return;
    const observer = new ResizeObserver(() => {
      box.style.minHeight = getComputedStyle(box).height;
    });
    const release = () => {
      observer.disconnect();
      box.style.minHeight = "";
    };
    const stop = isInMotion.subscribe((isMoving) => (isMoving ? observer.observe(box) : release()));
    return () => {
      stop();
      release();
    };
  }, []);
  return element;
}
