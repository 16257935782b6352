// The note that explains a model error: the best path's words differ from the transcript, so no
// wider beam can correct them. The divergence is the first frame in which the best path and the
// transcript's path (its forced alignment) are in different states.

import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { ModelError } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { areResultsBehind, isStale, results } from "../../engine/results";
import { AlignedWords } from "../../widgets/AlignedWords";
import { Term } from "../../widgets/Term";
import { workspace } from "../../workspace/store";
import { goToFrame } from "../decode/cursor";

/** The utterance whose divergence the frame cursor should jump to, or null if there is none. */
const pendingUtterance = signal<string | null>(null);

/** Asks for the frame cursor to jump to the utterance's divergence, once the engine finds it. */
export function requestJumpToDivergence(utterance: string): void {
  pendingUtterance.value = utterance;
}

/** Carries out a requested jump as soon as the results have caught up with the workspace. */
function usePendingJump(error: ModelError | null | undefined): void {
  const isReady = pendingUtterance.value !== null && !areResultsBehind.value;
  useEffect(() => {
    if (!isReady) return;
    if (pendingUtterance.value === workspace.utterance && error?.divergenceFrame !== undefined)
      goToFrame(error.divergenceFrame);
    pendingUtterance.value = null;
  }, [isReady]);
}

/** Returns a sentence on the cost of the transcript's path, or on why there is no such path. */
function describeTranscriptPath({ costs, unwritableWords }: ModelError): string {
  if (unwritableWords.length > 0)
    return `The machine cannot write the transcript: it has no “${unwritableWords[0]}”.`;
  if (!costs) return "No complete path writes the transcript in these frames.";
  const [cost, margin] = costs;
  return `The transcript's own path costs ${formatShort(cost)}, and ${margin === 0 ? "ties" : `loses by ${formatShort(margin)}`}.`;
}

/** Shows the best path's words against the transcript, with a link to the divergence. */
export function ModelErrorNote() {
  const error = isStale("modelError") ? null : results.modelError;
  usePendingJump(error);
  if (!error) return null;
  const { pairs, divergenceFrame } = error;
  return (
    <p data-testid="model-error">
      A <Term name="model-error">model error</Term>, which no beam mends: the best path has{" "}
      <AlignedWords pairs={pairs} />. {describeTranscriptPath(error)}{" "}
      {divergenceFrame !== undefined && (
        <button type="button" class="link" onClick={() => goToFrame(divergenceFrame)}>
          It branches off at frame {divergenceFrame}
        </button>
      )}
    </p>
  );
}
