// The navigation that a lesson's card and the tour's card share.

import type { Ref } from "preact";

interface Props {
  /** The current page, counted from 1. */
  position: number;
  count: number;
  onBack(): void;
  /** The text of the forward button, which differs on the last page. */
  nextLabel: string;
  onNext(): void;
  nextRef?: Ref<HTMLButtonElement>;
}

/** Shows a Back button, the position such as "2 of 5", and a forward button. */
export function Pager({ position, count, onBack, nextLabel, onNext, nextRef }: Props) {
  return (
    <div class="row spread">
      <button type="button" disabled={position === 1} onClick={onBack}>
        Back
      </button>
      <span class="hint">
        {position} of {count}
      </span>
      <button ref={nextRef} type="button" class="primary" onClick={onNext}>
        {nextLabel}
      </button>
    </div>
  );
}

/**
 * Scrolls to the panel that the current page of a lesson or the tour highlights, which has the
 * attribute `data-spotlight`.
 */
export function scrollToHighlightedPanel(): void {
  document.querySelector("[data-spotlight]")?.scrollIntoView({ block: "nearest" });
}
