import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { ModelError } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { areResultsBehind, isStale, results } from "../../engine/results";
import { AlignedWords } from "../../widgets/AlignedWords";
import { Term } from "../../widgets/Term";
import { workspace } from "../../workspace/store";
import { goToFrame } from "../decode/cursor";

const awaited = signal<string | null>(null);

/** Once the transcript's path through this utterance is found, the cursor goes to where it branches off. */
export function goToPartingWhenKnown(utterance: string): void {
  awaited.value = utterance;
}

function useAwaitedParting(error: ModelError | null | undefined): void {
  const isReady = awaited.value !== null && !areResultsBehind.value;
  useEffect(() => {
    if (!isReady) return;
    if (awaited.value === workspace.utterance && error?.partsAt !== undefined)
      goToFrame(error.partsAt);
    awaited.value = null;
  }, [isReady]);
}

function outcome({ costs, unknown }: ModelError): string {
  if (unknown.length > 0)
    return `The machine cannot write the transcript: it has no “${unknown[0]}”.`;
  if (!costs) return "No complete path writes the transcript in these frames.";
  const [cost, lostBy] = costs.map(short);
  return `The transcript's own path costs ${cost}, and ${costs[1] === 0 ? "ties" : `loses by ${lostBy}`}.`;
}

export function ModelErrorNote() {
  const error = isStale("modelError") ? null : results.modelError;
  useAwaitedParting(error);
  if (!error) return null;
  const { pairs, partsAt } = error;
  return (
    <p data-testid="model-error">
      A <Term name="model-error">model error</Term>, which no beam mends: the best path has{" "}
      <AlignedWords pairs={pairs} />. {outcome(error)}{" "}
      {partsAt !== undefined && (
        <button type="button" class="link" onClick={() => goToFrame(partsAt)}>
          It branches off at frame {partsAt}
        </button>
      )}
    </p>
  );
}
