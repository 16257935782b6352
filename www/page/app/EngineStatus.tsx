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
  const { activity, share } = progress.value;
  return (
    <Toast tone="info">
      <p class="progress">
        <span>{activity}…</span>
        {share === undefined ? (
          <progress key="unknown" aria-label={activity} />
        ) : (
          <progress aria-label={activity} value={share} />
        )}
        <button type="button" onClick={cancel}>
          Cancel
        </button>
      </p>
    </Toast>
  );
}
