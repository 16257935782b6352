// What the page is for, and a walk round it. It points at the work on show, and does not change it.
import { useEffect, useRef } from "preact/hooks";
import { startLesson } from "../lessons/session";
import { endTour, goToStop, TOUR, tourStop } from "../lessons/tour";
import { IconButton } from "../widgets/IconButton";
import { SCROLLABLE } from "../widgets/keys";

export function Tour({ stop }: { stop: number }) {
  const onward = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (stop === 0) return;
    onward.current?.focus({ preventScroll: true });
    document.querySelector("[data-spotlight]")?.scrollIntoView({ block: "nearest" });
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
        <div class="row spread">
          <button type="button" disabled={stop === 1} onClick={() => goToStop(stop - 1)}>
            Back
          </button>
          <span class="hint">
            {tourStop} of {TOUR.length - 1}
          </span>
          <button
            ref={onward}
            type="button"
            class="primary"
            onClick={() => (isLast ? startLesson("0-costs") : goToStop(stop + 1))}
          >
            {isLast ? "First lesson" : "Next"}
          </button>
        </div>
      )}
    </section>
  );
}
