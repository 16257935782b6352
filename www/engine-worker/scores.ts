// The workspace's scores.
import { computed } from "@preact/signals-core";
import { inputs } from "./inputs";
import { readScores } from "./readers";
import { isRefusal, owning } from "./stage";

export const scores = owning("input", () => readScores(inputs));

/** If scores are the input, and can be read. */
export const scoreColumns = computed(() => {
  try {
    return inputs.inputMode === "scores" && scores.value.numFrames > 0
      ? scores.value.numColumns
      : undefined;
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
});
