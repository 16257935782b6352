// What the worker sends to the panels, and which of it each view needs.
import type { View, Workspace } from "../state/workspace";
import { currentFrame, given, model, run, scores, summary, transformed } from "./pipeline";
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
    const { numFrames, numColumns, warnings } = scores.value;
    return { numFrames, numColumns, warnings };
  }),
  summary,
  cause: step("decode", () => run.value.cause() ?? null),
  original: step("view", () => model.value.graph()),
  graph: step("view", () => transformed.value.graph()),
  ...walkthroughPieces,
  comparison: step("view", () => model.value.compare(transformed.value)),
  frame: step("view", () => run.value.frameView(currentFrame.value)),
  trellis: step("view", () => run.value.trellis(currentFrame.value, given.span, given.rows)),
  series: step("view", () => run.value.series(currentFrame.value, given.span)),
};

export type Results = { [Name in keyof typeof pieces]: (typeof pieces)[Name]["value"] };

const WALKTHROUGH: (keyof Results)[] = ["step", "stepGraphs", "probed"];

const BY_VIEW: Record<View, (keyof Results)[]> = {
  decode: ["graph", "frame", "trellis", "series"],
  transform: ["comparison"],
  steps: [...WALKTHROUGH, "closure"],
  algebra: [],
};

const BY_TOPIC: Record<Workspace["topic"], (keyof Results)[]> = {
  powers: WALKTHROUGH,
  closures: WALKTHROUGH,
  eigen: [...WALKTHROUGH, "spectrum"],
  halfspaces: ["frame"],
  plane: ["plane"],
};

export function neededNow(): (keyof Results)[] {
  const shown = given.view === "algebra" ? BY_TOPIC[given.topic] : BY_VIEW[given.view];
  return ["model", "scores", "summary", "cause", "original", ...shown];
}
