// What the worker sends to the panels, and which of it each view needs.
import type { View } from "../state/workspace";
import {
  currentFrame,
  given,
  machineWithCycle,
  model,
  run,
  scores,
  summary,
  transformed,
} from "./pipeline";
import { step } from "./stage";

const ALPHABET_SHOWN = 13;

export const pieces = {
  model: step("model", () => {
    const { numStates, numArcs, isHmm, warnings } = model.value;
    return { numStates, numArcs, isHmm, warnings, alphabet: model.value.alphabet(ALPHABET_SHOWN) };
  }),
  scores: step("input", () => {
    if (given.inputMode !== "scores") return null;
    const { numFrames, numColumns, warnings } = scores.value;
    return { numFrames, numColumns, warnings };
  }),
  summary,
  cause: step("decode", () => run.value.cause() ?? null),
  original: step("view", () => model.value.graph()),
  graph: step("view", () => transformed.value.graph()),
  cycleGraph: step("view", () => machineWithCycle()?.graph() ?? null),
  comparison: step("view", () => model.value.compare(transformed.value)),
  frame: step("view", () => run.value.frameView(currentFrame.value)),
  trellis: step("view", () => run.value.trellis(currentFrame.value, given.span, given.rows)),
  series: step("view", () => run.value.series(currentFrame.value, given.span)),
};

export type Results = { [Name in keyof typeof pieces]: (typeof pieces)[Name]["value"] };

const BY_VIEW: Record<View, (keyof Results)[]> = {
  decode: ["graph", "frame", "trellis", "series"],
  transform: ["comparison"],
};

export function neededNow(): (keyof Results)[] {
  return ["model", "scores", "summary", "cause", "original", "cycleGraph", ...BY_VIEW[given.view]];
}
