import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { GLOSSARY, type TermId } from "./glossary";

const WIDTH = 300;

/** A word that shows its definition when it is pointed at or focused. */
export function Term({ name, children }: { name: TermId; children: ComponentChildren }) {
  const place = useSignal<{ left: string; top: string } | null>(null);
  const id = useId();
  const show = (event: Event) => {
    const { left, bottom } = (event.currentTarget as Element).getBoundingClientRect();
    place.value = {
      left: `${Math.max(4, Math.min(left, innerWidth - WIDTH - 4))}px`,
      top: `${bottom + 4}px`,
    };
  };
  const hide = () => {
    place.value = null;
  };
  return (
    <>
      <button
        type="button"
        class="term"
        aria-describedby={id}
        onPointerEnter={show}
        onFocus={show}
        onClick={show}
        onPointerLeave={hide}
        onBlur={hide}
        onKeyDown={(event) => event.key === "Escape" && hide()}
      >
        {children}
      </button>
      <span
        id={id}
        role="tooltip"
        class="definition"
        hidden={!place.value}
        style={{ ...place.value, width: `${WIDTH}px` }}
      >
        {GLOSSARY[name][1]}
      </span>
    </>
  );
}
