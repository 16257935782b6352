// What the worker sends to the panels, and which of it each view needs.
import type { View, Workspace } from "../state/workspace";
import { labPieces } from "./lab";
import { currentFrame, given, input, model, run, scores, summary, transformed } from "./pipeline";
import { step } from "./stage";
import { walkthroughPieces } from "./walkthroughs";

const ALPHABET_SHOWN = 13;

export const pieces = {
  model: step("model", () => {
    const { numStates, numArcs, isHmm, warnings } = model.value;
    return { numStates, numArcs, isHmm, warnings, alphabet: model.value.alphabet(ALPHABET_SHOWN) };
  }),
  scores: step("input", () => {
    if (given.inputMode !== "scores") return null;
    const { numFrames, numColumns, utterances, warnings } = scores.value;
    return { numFrames, numColumns, utterances, warnings };
  }),
  summary,
  cause: step("decode", () => run.value.cause() ?? null),
  original: step("view", () => model.value.graph()),
  graph: step("view", () => transformed.value.graph()),
  ...walkthroughPieces,
  ...labPieces,
  truth: step("input", () => input.value.truth ?? null),
  comparison: step("view", () => model.value.compare(transformed.value)),
  frame: step("view", () => run.value.frameView(currentFrame.value)),
  series: step("view", () => run.value.series(currentFrame.value, given.span)),
};

export type Results = { [Name in keyof typeof pieces]: (typeof pieces)[Name]["value"] };

const WALKTHROUGH: (keyof Results)[] = ["step", "stepGraphs", "probed"];

const BY_VIEW: Record<View, (keyof Results)[]> = {
  decode: ["graph", "frame", "trellis", "series"],
  transform: ["comparison"],
  steps: [...WALKTHROUGH, "closure"],
  algebra: [],
  tune: [],
};

const BY_TOPIC: Record<Workspace["topic"], (keyof Results)[]> = {
  powers: WALKTHROUGH,
  closures: WALKTHROUGH,
  eigen: [...WALKTHROUGH, "spectrum"],
  halfspaces: ["frame"],
  plane: ["plane"],
};

const BY_LAB: Record<Workspace["lab"], (keyof Results)[]> = {
  frames: ["frame", "trellis", "schedule", "tally"],
  landscape: ["landscape"],
  compare: ["standings"],
};

export function neededNow(): (keyof Results)[] {
  const { view, topic, lab } = given;
  const shown =
    view === "algebra" ? BY_TOPIC[topic] : view === "tune" ? BY_LAB[lab] : BY_VIEW[view];
  return ["model", "scores", "truth", "summary", "cause", "diagnosis", "original", ...shown];
}
