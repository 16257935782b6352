import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { GLOSSARY, type TermId } from "./glossary";

const WIDTH = 340;

interface Props {
  text: string;
  /** Where the word by itself does not say enough. */
  label?: string;
  children: ComponentChildren;
}

/** A word that shows a text when it is pointed at or focused. */
export function Explained({ text, label, children }: Props) {
  const place = useSignal<Record<string, string> | null>(null);
  const show = (event: Event) => {
    const { left, top, bottom } = (event.currentTarget as Element).getBoundingClientRect();
    place.value = {
      left: `${Math.max(4, Math.min(left, innerWidth - WIDTH - 4))}px`,
      ...(top > 0.6 * innerHeight
        ? { bottom: `${innerHeight - top + 4}px` }
        : { top: `${bottom + 4}px` }),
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
      {place.value && (
        <span role="tooltip" class="definition" style={{ ...place.value, width: `${WIDTH}px` }}>
          {text}
        </span>
      )}
    </>
  );
}

export function Term({ name, children }: { name: TermId; children: ComponentChildren }) {
  return <Explained text={GLOSSARY[name][1]}>{children}</Explained>;
}
