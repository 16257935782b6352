import katex from "katex";
import "katex/dist/katex.min.css";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Typeset mathematics. The source is always the project's own, never the user's. */
export function Tex({ children: source }: { children: string }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (element.current) katex.render(source, element.current);
  }, [source]);
  return <span ref={element} />;
}
