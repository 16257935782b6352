// How each result is worked out, and which of them each view needs.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { ctcTokens } from "../../js/wasm/tropiscope.js";
import type { Results } from "../messages/results";
import type { Workspace } from "../messages/workspace";
import { comparison } from "./comparison";
import { constructionResults } from "./constructions";
import { cause, centres, currentFrame, input, reader, run, said, summary } from "./decoding";
import { derivation } from "./derivation";
import { facts } from "./facts";
import { byContent, inputs } from "./inputs";
import { labResults } from "./lab";
import { model, readingOf, recogniserParts, shown } from "./machines";
import { scoreSet, scores, transcripts } from "./scores";
import { cached, isRefusal } from "./stage";
import { stepTable } from "./step-table";
import { bytesOf } from "./stored";
import { walkthroughResults } from "./walkthroughs";

const ALPHABET_SHOWN = 13;
const NO_ARCS = new Uint32Array();
const NO_STATES = new Float64Array();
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

const frame = cached("view", () => run.value.frameView(currentFrame.value, drawn.value));

/** Emissions are written on the graph even when there is no decode. */
const symbolRead = computed(() => {
  try {
    return frame.value.symbol;
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
});

const emissions = byContent(() => {
  if (!model.value.isHmm || !inputs.keepsModelsStates) return null;
  const states = Float64Array.from(graph.value.states, ({ id }) => id);
  return model.value.emissions(states, symbolRead.value) ?? null;
});

const alphabetReading = byContent(() => {
  const reading = readingOf(inputs.modelId);
  return reading.kind === "alphabet" ? reading : null;
});

const spans = cached("view", () => {
  const made = run.value;
  return { words: made.wordSpans(...recogniserParts()), phones: made.phoneSpans() };
});

export const results: { [Name in keyof Results]: ReadonlySignal<Results[Name]> } = {
  model: cached("model", () => {
    const { numStates, numArcs, isHmm, hasNumberedObservations, warnings } = model.value;
    return { numStates, numArcs, isHmm, hasNumberedObservations, warnings };
  }),
  alphabet: cached("view", () => reader.value.alphabet(ALPHABET_SHOWN)),
  stepWarnings: cached("view", () => {
    const ofModel = model.value.warnings;
    return shown.value.warnings.filter((warning) => !ofModel.includes(warning));
  }),
  ctc: cached("model", () => {
    const reading = alphabetReading.value;
    return reading && ctcTokens(bytesOf(reading.source.content), reading);
  }),
  scores: cached("input", () => {
    if (inputs.inputMode !== "scores") return null;
    const { numFrames, numColumns, warnings } = scores.value;
    return { numFrames, numColumns, warnings };
  }),
  utterances: cached("input", () => (inputs.inputMode === "scores" ? scoreSet.value.names : [])),
  transcript: cached("input", () => {
    if (inputs.inputMode !== "scores" || !inputs.transcripts) return null;
    const { warnings } = transcripts.value;
    return { pairs: said.value ? run.value.alignedWith(said.value) : null, warnings };
  }),
  summary,
  cause,
  original: cached("view", () =>
    model.value.graph(NO_ARCS, inputs.keepsModelsStates ? centres.value : NO_STATES),
  ),
  graph,
  overview: cached("view", () => run.value.overview()),
  ...walkthroughResults,
  ...constructionResults,
  ...labResults,
  facts,
  truth: cached("input", () => input.value.truth ?? null),
  against: cached("view", () => {
    if (said.value) return null;
    const { truth } = input.value;
    if (truth) return { what: "truth", parts: run.value.beside(truth) } as const;
    const diagnosis = labResults.diagnosis.value;
    if (!diagnosis?.costLost) return null;
    const best = diagnosis.outputs.flatMap(({ edit, symbols }) =>
      edit === "extra" ? [] : symbols,
    );
    return { what: "best", parts: run.value.beside(best) } as const;
  }),
  comparison,
  emissions,
  pathSum: cached("algebra", () => run.value.pathSum(inputs.tau)),
  derivation,
  stepTable,
  // Most moves of θ leave them as they were.
  words: byContent(() => spans.value),
  frame,
  series: cached("view", () => run.value.series(currentFrame.value, inputs.span)),
};

const WALKTHROUGH: (keyof Results)[] = ["scene", "sceneGraphs", "probed"];

const CONSTRUCTION: (keyof Results)[] = ["constructionScene", "constructionGraphs"];

const BY_ALGORITHM: Record<Workspace["algorithm"], (keyof Results)[]> = {
  push: [...WALKTHROUGH, "closure"],
  epsilon: [...WALKTHROUGH, "closure"],
  viterbi: [...WALKTHROUGH, "closure"],
  compose: CONSTRUCTION,
  determinize: CONSTRUCTION,
  minimize: CONSTRUCTION,
};

const BY_TOPIC: Record<Workspace["topic"], (keyof Results)[]> = {
  tropical: ["pathSum", "graph", "emissions"],
  powers: WALKTHROUGH,
  closures: WALKTHROUGH,
  eigen: [...WALKTHROUGH, "spectrum"],
  halfspaces: ["frame"],
  plane: ["plane", "graph", "emissions", "frame"],
};

const BY_LAB: Record<Workspace["lab"], (keyof Results)[]> = {
  frames: ["frame", "trellis", "overview", "schedule", "tally", "modelError"],
  landscape: ["landscape"],
  compare: ["standings"],
  set: [],
};

function neededByView(): (keyof Results)[] {
  switch (inputs.view) {
    case "decode":
      return ["graph", "emissions", "frame", "trellis", "overview", "series"];
    case "transform":
      return [inputs.isDerivation ? "derivation" : "comparison", "stepTable"];
    case "tune":
      return BY_LAB[inputs.lab];
    case "walkthrough":
      return BY_ALGORITHM[inputs.algorithm];
    case "algebra":
      return BY_TOPIC[inputs.topic];
  }
}

export function neededNow(): (keyof Results)[] {
  return [
    "model",
    "alphabet",
    "stepWarnings",
    "ctc",
    "scores",
    "utterances",
    "transcript",
    "truth",
    "summary",
    "cause",
    "diagnosis",
    "against",
    "original",
    "facts",
    ...neededByView(),
    ...(inputs.showsWords ? (["words", "modelError"] as const) : []),
  ];
}
