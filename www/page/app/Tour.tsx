// The card of the introductory tour. Stop 0 is a welcome, and each later stop highlights and
// explains one panel. The tour runs on whatever work is open, and does not edit it.

import { useEffect, useRef } from "preact/hooks";
import { Pager, scrollToHighlightedPanel } from "../lessons/Pager";
import { startLesson } from "../lessons/session";
import { endTour, goToStop, TOUR } from "../lessons/tour";
import { IconButton } from "../widgets/IconButton";
import { SCROLLABLE } from "../widgets/keys";

/** Shows the tour's card at the stop with index `stop`. */
export function Tour({ stop }: { stop: number }) {
  const nextButton = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (stop === 0) return;
    nextButton.current?.focus({ preventScroll: true });
    scrollToHighlightedPanel();
  }, [stop]);
  const { title, text } = TOUR[stop] ?? TOUR[0];
  const isLast = stop === TOUR.length - 1;
  return (
    <section class={stop === 0 ? "tour welcome" : "tour"} aria-label="Tour">
      <div class="panel-head">
        <h2>{title}</h2>
        {stop === 0 && (
          <button type="button" class="primary" onClick={() => goToStop(1)}>
            Take the tour
          </button>
        )}
        <IconButton icon="close" label="End the tour" onClick={endTour} />
      </div>
      <p aria-live="polite" {...SCROLLABLE}>
        {text}
      </p>
      {stop > 0 && (
        <Pager
          position={stop}
          count={TOUR.length - 1}
          onBack={() => goToStop(stop - 1)}
          nextLabel={isLast ? "First lesson" : "Next"}
          onNext={() => (isLast ? startLesson("0-costs") : goToStop(stop + 1))}
          nextRef={nextButton}
        />
      )}
    </section>
  );
}
