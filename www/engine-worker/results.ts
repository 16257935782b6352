// What the worker sends to the panels, and which of it each view needs.
import { computed } from "@preact/signals-core";
import type { View, Workspace } from "../page/workspace/workspace";
import {
  centres,
  currentFrame,
  given,
  input,
  model,
  run,
  scores,
  summary,
  transformed,
} from "./decoding";
import { facts } from "./facts";
import { labPieces } from "./lab";
import { step } from "./stage";
import { walkthroughPieces } from "./walkthroughs";

const ALPHABET_SHOWN = 13;
const NO_ARCS = new Uint32Array();
/** The part of the best path on show moves on by this many frames at a time, so the layout rests. */
const PATH_FRAMES = 4;

const pathStretch = computed(
  () => Math.floor(Math.max(currentFrame.value - 1, 0) / PATH_FRAMES) * PATH_FRAMES,
);

const graph = step("view", () => {
  const machine = transformed.value;
  if (machine.isDrawnWhole || centres.value.length > 0)
    return machine.graph(NO_ARCS, centres.value);
  return machine.graph(
    run.value.pathArcs(pathStretch.value, pathStretch.value + PATH_FRAMES),
    centres.value,
  );
});

const drawn = computed(() =>
  Float64Array.from(given.view === "decode" ? graph.value.states : [], ({ id }) => id),
);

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
  original: step("view", () => model.value.graph(NO_ARCS, centres.value)),
  graph,
  overview: step("view", () => run.value.overview()),
  ...walkthroughPieces,
  ...labPieces,
  facts,
  truth: step("input", () => input.value.truth ?? null),
  comparison: step("view", () => model.value.compare(transformed.value, centres.value)),
  frame: step("view", () => run.value.frameView(currentFrame.value, drawn.value)),
  series: step("view", () => run.value.series(currentFrame.value, given.span)),
};

export type Results = { [Name in keyof typeof pieces]: (typeof pieces)[Name]["value"] };

const WALKTHROUGH: (keyof Results)[] = ["step", "stepGraphs", "probed"];

const BY_VIEW: Record<View, (keyof Results)[]> = {
  decode: ["graph", "frame", "trellis", "overview", "series"],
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
  frames: ["frame", "trellis", "overview", "schedule", "tally"],
  landscape: ["landscape"],
  compare: ["standings"],
};

export function neededNow(): (keyof Results)[] {
  const { view, topic, lab } = given;
  const shown =
    view === "algebra" ? BY_TOPIC[topic] : view === "tune" ? BY_LAB[lab] : BY_VIEW[view];
  return [
    "model",
    "scores",
    "truth",
    "summary",
    "cause",
    "diagnosis",
    "original",
    "facts",
    ...shown,
  ];
}
