// The workspace's scores, and what was said in them.
import { computed } from "@preact/signals-core";
import { inputs } from "./inputs";
import { readScoreSet, scoreSettings } from "./readers";
import { cached, isRefusal, owning } from "./stage";
import { bytesOf } from "./stored";

export const scoreSet = owning("input", () => readScoreSet(inputs));

export const utterance = cached("input", () => scoreSet.value.find(inputs.utterance));

export const scores = owning("input", () =>
  scoreSet.value.scores(utterance.value, scoreSettings(inputs)),
);

export const transcripts = owning("input", () =>
  scoreSet.value.transcripts(bytesOf(inputs.transcripts?.content ?? "")),
);

/** What the work gives, if scores are the input and it is not refused. A refusal is reported elsewhere. */
export function ofScores<T>(work: () => T): T | undefined {
  try {
    return inputs.inputMode === "scores" ? work() : undefined;
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
}

export const scoreColumns = computed(() =>
  ofScores(() => (scores.value.numFrames > 0 ? scores.value.numColumns : undefined)),
);
