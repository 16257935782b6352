// Reads the workspace's acoustic scores and their transcripts. A stage is a cached signal whose
// errors carry a label such as "input" (see stage.ts).
import { computed } from "@preact/signals-core";
import { bytesOf } from "./chunked-files";
import { inputs } from "./inputs";
import { readScoreSet, scoreSettings } from "./readers";
import { cachedStage, ignoreInputError, wasmStage } from "./stage";

/** The scores of all utterances. */
export const scoreSet = wasmStage("input", () => readScoreSet(inputs));

/** The index of the selected utterance. */
export const utterance = cachedStage("input", () => scoreSet.value.find(inputs.utterance));

/** The selected utterance's scores, converted to costs. */
export const scores = wasmStage("input", () =>
  scoreSet.value.scores(utterance.value, scoreSettings(inputs)),
);

/** The transcripts, matched to the utterances. */
export const transcripts = wasmStage("input", () =>
  scoreSet.value.transcripts(bytesOf(inputs.transcripts?.content ?? "")),
);

/**
 * Returns the result of `work`, or undefined if the input is not scores or `work` meets an error in
 * the user's input. Such an error reaches the page through another result.
 */
export function tryWithScores<T>(work: () => T): T | undefined {
  return inputs.inputMode === "scores" ? ignoreInputError(work) : undefined;
}

/** The number of columns in the scores, or undefined if there are no readable frames. */
export const scoreColumns = computed(() =>
  tryWithScores(() => (scores.value.numFrames > 0 ? scores.value.numColumns : undefined)),
);
