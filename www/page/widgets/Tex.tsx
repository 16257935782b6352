// Typesets mathematics with KaTeX.
import katex from "katex";
import "katex/dist/katex.min.css";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Shows a TeX formula. The source must be the project's own text, and never the user's. */
export function Tex({ children: source }: { children: string }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (element.current) katex.render(source, element.current);
  }, [source]);
  return <span ref={element} />;
}
