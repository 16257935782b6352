// How each result is worked out, and which of them each view needs.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { ctcTokens } from "../../js/wasm/tropiscope.js";
import type { Results } from "../messages/results";
import type { View, Workspace } from "../messages/workspace";
import { cause, centres, currentFrame, input, run, summary } from "./decoding";
import { facts } from "./facts";
import { byContent, inputs } from "./inputs";
import { labResults } from "./lab";
import { model, readingOf, shown } from "./machines";
import { bytesOf } from "./readers";
import { scores } from "./scores";
import { cached } from "./stage";
import { walkthroughResults } from "./walkthroughs";

const ALPHABET_SHOWN = 13;
const NO_ARCS = new Uint32Array();
/** The part of the best path on show moves on by this many frames at a time, so the layout rests. */
const PATH_FRAMES = 4;

const pathStretch = computed(
  () => Math.floor(Math.max(currentFrame.value - 1, 0) / PATH_FRAMES) * PATH_FRAMES,
);

const graph = cached("view", () => {
  const machine = shown.value;
  if (machine.isDrawnWhole || centres.value.length > 0)
    return machine.graph(NO_ARCS, centres.value);
  return machine.graph(
    run.value.pathArcs(pathStretch.value, pathStretch.value + PATH_FRAMES),
    centres.value,
  );
});

const drawn = computed(() =>
  Float64Array.from(inputs.view === "decode" ? graph.value.states : [], ({ id }) => id),
);

const alphabetReading = byContent(() => {
  const reading = readingOf(inputs.modelId);
  return reading.kind === "alphabet" ? reading : null;
});

export const results: { [Name in keyof Results]: ReadonlySignal<Results[Name]> } = {
  model: cached("model", () => {
    const { numStates, numArcs, isHmm, hasNumberedObservations, warnings } = model.value;
    return {
      numStates,
      numArcs,
      isHmm,
      hasNumberedObservations,
      warnings,
      alphabet: model.value.alphabet(ALPHABET_SHOWN),
    };
  }),
  ctc: cached("model", () => {
    const reading = alphabetReading.value;
    return reading && ctcTokens(bytesOf(reading.source.content), reading);
  }),
  scores: cached("input", () => {
    if (inputs.inputMode !== "scores") return null;
    const { numFrames, numColumns, utterances, warnings } = scores.value;
    return { numFrames, numColumns, utterances, warnings };
  }),
  summary,
  cause,
  original: cached("view", () => model.value.graph(NO_ARCS, centres.value)),
  graph,
  overview: cached("view", () => run.value.overview()),
  ...walkthroughResults,
  ...labResults,
  facts,
  truth: cached("input", () => input.value.truth ?? null),
  comparison: cached("view", () => model.value.compare(shown.value, centres.value)),
  frame: cached("view", () => run.value.frameView(currentFrame.value, drawn.value)),
  series: cached("view", () => run.value.series(currentFrame.value, inputs.span)),
};

const WALKTHROUGH: (keyof Results)[] = ["scene", "sceneGraphs", "probed"];

const BY_VIEW: Record<View, (keyof Results)[]> = {
  decode: ["graph", "frame", "trellis", "overview", "series"],
  transform: ["comparison"],
  walkthrough: [...WALKTHROUGH, "closure"],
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
  const { view, topic, lab } = inputs;
  const shown =
    view === "algebra" ? BY_TOPIC[topic] : view === "tune" ? BY_LAB[lab] : BY_VIEW[view];
  return [
    "model",
    "ctc",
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
