// The notification about the engine, which is the worker that runs all computations.

import { cancel, progress, resume } from "../engine/client";
import { isHalted } from "../engine/results";
import { notice } from "../widgets/notices";
import { Toast } from "../widgets/Toast";

/**
 * Shows the progress of a long computation with a Cancel button or, after a cancel or a crash, a
 * button that restarts the engine.
 */
export function EngineStatus() {
  // The restart button waits until any other notice has been closed.
  if (isHalted.value && !notice.value) {
    return (
      <Toast tone="info">
        <p>Stopped. The dimmed panels show earlier results.</p>
        <button type="button" onClick={resume}>
          Compute again
        </button>
      </Toast>
    );
  }
  if (!progress.value) return null;
  // If the fraction is unknown, the bar is indeterminate. Its `key` gives that bar an element of
  // its own, which has never had a `value`.
  const { activity, share: fractionDone } = progress.value;
  return (
    <Toast tone="info">
      <p class="progress">
        <span>{activity}…</span>
        {fractionDone === undefined ? (
          <progress key="unknown" aria-label={activity} />
        ) : (
          <progress aria-label={activity} value={fractionDone} />
        )}
        <button type="button" onClick={cancel}>
          Cancel
        </button>
      </p>
    </Toast>
  );
}
