// Words that show an explanation in a tooltip when the user points at them or focuses them.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { clamp } from "./clamp";
import { GLOSSARY, type TermId } from "./glossary";

/** The tooltip's width in pixels. */
const WIDTH = 340;

interface Props {
  /** The tooltip's text. */
  text: string;
  /** The accessible name, if the visible word is not enough by itself. */
  label?: string;
  children: ComponentChildren;
}

/**
 * Shows its children with a tooltip, which opens below them, or above if they are low in the
 * window.
 */
export function WithTooltip({ text, label, children }: Props) {
  const position = useSignal<Record<string, string> | null>(null);
  const show = (event: Event) => {
    const { left, top, bottom } = (event.currentTarget as Element).getBoundingClientRect();
    position.value = {
      left: `${clamp(left, 4, innerWidth - WIDTH - 4)}px`,
      ...(top > 0.6 * innerHeight
        ? { bottom: `${innerHeight - top + 4}px` }
        : { top: `${bottom + 4}px` }),
    };
  };
  const hide = () => {
    position.value = null;
  };
  return (
    <>
      <button
        type="button"
        class="term"
        aria-label={label}
        aria-description={text}
        onPointerEnter={show}
        onFocus={show}
        onClick={show}
        onPointerLeave={hide}
        onBlur={hide}
        onKeyDown={(event) => event.key === "Escape" && hide()}
      >
        {children}
      </button>
      {position.value && (
        <span role="tooltip" class="definition" style={{ ...position.value, width: `${WIDTH}px` }}>
          {text}
        </span>
      )}
    </>
  );
}

/** Shows its children with the glossary's definition of `name` as the tooltip. */
export function Term({ name, children }: { name: TermId; children: ComponentChildren }) {
  return <WithTooltip text={GLOSSARY[name][1]}>{children}</WithTooltip>;
}
