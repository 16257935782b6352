// Defines how each result for the page's panels is computed, and which results each view needs.
// messages/results.ts describes the results. Each is a lazy signal, so one that no view needs costs
// nothing.
//
// The shown machine is the machine or step that the user has selected, and the model is the machine
// that its steps start from. `run` is the result of the pruned decode. A stage is a cached signal
// whose errors carry a label such as "view" (see stage.ts).
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { useAndFree } from "../../js/handle.js";
import { ctcLanguages, ctcTokens, type WasmModel } from "../../js/wasm/tropiscope.js";
import type { Results } from "../messages/results";
import type { Workspace } from "../messages/workspace";
import { bytesOf } from "./chunked-files";
import { comparison } from "./comparison";
import { constructionResults } from "./constructions";
import {
  cause,
  centres,
  currentFrame,
  input,
  inputMachine,
  run,
  summary,
  transcriptWords,
} from "./decoding";
import { derivation } from "./derivation";
import { facts } from "./facts";
import { computedByContent, inputs } from "./inputs";
import { labResults } from "./lab";
import { latticeResults } from "./lattice";
import {
  machineSpecOf,
  model,
  NO_ARCS,
  NO_STATES,
  recogniserParts,
  shownMachine,
} from "./machines";
import { scoreSet, scores, transcripts } from "./scores";
import { cachedStage, ignoreInputError } from "./stage";
import { stepTable } from "./step-table";
import { walkthroughResults } from "./walkthroughs";

/** The number of input symbols that are sent to the page as a hint of what to type. */
const MAX_ALPHABET_SYMBOLS = 13;
/**
 * A large machine is drawn around this many frames of the best path. The window moves in whole
 * blocks of this size, so that the layout does not change at every frame.
 */
const PATH_WINDOW_FRAMES = 4;

/** The frame at which that window starts. */
const pathWindowStart = computed(
  () => Math.floor(Math.max(currentFrame.value - 1, 0) / PATH_WINDOW_FRAMES) * PATH_WINDOW_FRAMES,
);

/**
 * The drawing of the shown machine. A large one is drawn only around the states that the user
 * chose, or else around the best path near the current frame.
 */
const graph = cachedStage("view", () => {
  const draw = (machine: WasmModel) => {
    // Another beam may not meet the states that the user chose.
    const ids = searchedPart && centres.value.length > 0 && machine.stateIds();
    const chosen = ids ? centres.value.filter((id) => ids.includes(id)) : centres.value;
    if (machine.isDrawnWhole || chosen.length > 0) return machine.graph(NO_ARCS, chosen);
    const start = pathWindowStart.value;
    return machine.graph(run.value.pathArcs(start, start + PATH_WINDOW_FRAMES), chosen);
  };
  // With a language model, a run's states are those of the part that it searched.
  const searchedPart =
    shownMachine.value.numNGrams !== undefined && ignoreInputError(() => run.value.machine());
  return searchedPart ? useAndFree(searchedPart, draw) : draw(shownMachine.value);
});

/** The ids of the states in the Decode view's drawing. */
const drawnStateIds = computed(() =>
  Float64Array.from(inputs.view === "decode" ? graph.value.states : [], ({ id }) => id),
);

const frame = cachedStage("view", () =>
  run.value.frameView(currentFrame.value, drawnStateIds.value),
);

/**
 * The input symbol of the current frame. It is undefined if decoding fails, so that the graph can
 * still show its emission costs.
 */
const currentSymbol = computed(() => ignoreInputError(() => frame.value.symbol));

/** The emission costs of the drawn states, or null unless they are still the states of an HMM. */
const emissions = computedByContent(() => {
  if (!model.value.isHmm || !inputs.keepsModelStateIds) return null;
  const states = Float64Array.from(graph.value.states, ({ id }) => id);
  return model.value.emissions(states, currentSymbol.value) ?? null;
});

/** The model's source and settings if it is a CTC vocabulary, and otherwise null. */
const vocabularySpec = computedByContent(() => {
  const spec = machineSpecOf(inputs.modelId);
  return spec.kind === "alphabet" ? spec : null;
});

/** The words and phones of the run's best path, with their frames. */
const spans = cachedStage("view", () => ({
  words: run.value.wordSpans(...recogniserParts()),
  phones: run.value.phoneSpans(),
}));

/** The signal that computes each result. */
export const results: { [Name in keyof Results]: ReadonlySignal<Results[Name]> } = {
  model: cachedStage("model", () => {
    const { numStates, numArcs, isHmm, hasNumberedObservations, warnings } = model.value;
    return { numStates, numArcs, isHmm, hasNumberedObservations, warnings };
  }),
  alphabet: cachedStage("view", () => inputMachine.value.alphabet(MAX_ALPHABET_SYMBOLS)),
  stepWarnings: cachedStage("view", () => {
    const modelWarnings = model.value.warnings;
    return shownMachine.value.warnings.filter((warning) => !modelWarnings.includes(warning));
  }),
  ctc: cachedStage("model", () => {
    const spec = vocabularySpec.value;
    return spec && ctcTokens(bytesOf(spec.source.content), spec);
  }),
  languages: cachedStage("model", () => {
    const spec = vocabularySpec.value;
    return spec ? ctcLanguages(bytesOf(spec.source.content)) : [];
  }),
  scores: cachedStage("input", () => {
    if (inputs.inputMode !== "scores") return null;
    const { numFrames, numColumns, warnings } = scores.value;
    return { numFrames, numColumns, warnings, leftOut: scoreSet.value.leftOut };
  }),
  utterances: cachedStage("input", () =>
    inputs.inputMode === "scores" ? scoreSet.value.names : [],
  ),
  transcript: cachedStage("input", () => {
    if (inputs.inputMode !== "scores" || !inputs.transcripts) return null;
    const { warnings } = transcripts.value;
    if (!transcriptWords.value) return { pairs: null, unitName: "word", warnings };
    return { ...run.value.alignWords(transcriptWords.value, inputs.scoring), warnings };
  }),
  summary,
  cause,
  modelGraph: cachedStage("view", () =>
    model.value.graph(NO_ARCS, inputs.keepsModelStateIds ? centres.value : NO_STATES),
  ),
  graph,
  overview: cachedStage("view", () => run.value.overview()),
  ...walkthroughResults,
  ...constructionResults,
  ...labResults,
  ...latticeResults,
  facts,
  // Only a sampled input has a `transcript`, which is the output of the path that was sampled.
  sampledOutput: cachedStage("input", () => input.value.transcript ?? null),
  outputComparison: cachedStage("view", () => {
    if (transcriptWords.value) return null;
    const sampledOutput = input.value.transcript;
    if (sampledOutput) return { what: "truth", parts: run.value.diffWords(sampledOutput) } as const;
    const diagnosis = labResults.diagnosis.value;
    // There is nothing to compare unless pruning has raised the cost.
    if (!diagnosis?.costLost) return null;
    // The best path's output is the alignment without the symbols that only the pruned run wrote.
    const bestOutput = diagnosis.outputs.flatMap(({ edit, symbols }) =>
      edit === "extra" ? [] : symbols,
    );
    return { what: "best", parts: run.value.diffWords(bestOutput) } as const;
  }),
  comparison,
  emissions,
  pathSum: cachedStage("algebra", () => run.value.pathSum(inputs.tau)),
  derivation,
  stepTable,
  // Most changes of the beam leave the words and their times the same, so they are not resent.
  words: computedByContent(() => spans.value),
  frame,
  series: cachedStage("view", () => run.value.series(currentFrame.value, inputs.trellisFrames)),
};

/** The results for a walkthrough that shows an algorithm as matrix equations. */
const WALKTHROUGH_RESULTS: (keyof Results)[] = ["scene", "sceneGraphs", "cellExplanation"];

/** The results for a walkthrough that builds a machine one state at a time. */
const CONSTRUCTION_RESULTS: (keyof Results)[] = ["constructionScene", "constructionGraphs"];

/** The results that the “Step by step” view needs for each algorithm. */
const BY_ALGORITHM: Record<Workspace["algorithm"], (keyof Results)[]> = {
  push: [...WALKTHROUGH_RESULTS, "closure"],
  epsilon: [...WALKTHROUGH_RESULTS, "closure"],
  viterbi: [...WALKTHROUGH_RESULTS, "closure"],
  forward: [...WALKTHROUGH_RESULTS, "closure"],
  compose: CONSTRUCTION_RESULTS,
  determinize: CONSTRUCTION_RESULTS,
  minimize: CONSTRUCTION_RESULTS,
};

/** The results that each topic of the Algebra view and of the Geometry view needs. */
const BY_TOPIC: Record<Workspace["topic"], (keyof Results)[]> = {
  tropical: ["pathSum", "graph", "emissions"],
  powers: WALKTHROUGH_RESULTS,
  closures: WALKTHROUGH_RESULTS,
  eigen: [...WALKTHROUGH_RESULTS, "spectrum"],
  polynomial: [],
  intersection: [],
  amoeba: [],
  hull: [],
  halfspaces: ["frame"],
  polytrope: ["graph"],
  box: ["frame"],
  plane: ["plane", "graph", "emissions", "frame"],
};

/**
 * The results that each lab (section) of the Tune view needs. The test set has workers of its own.
 */
const BY_LAB: Record<Workspace["lab"], (keyof Results)[]> = {
  frames: ["frame", "trellis", "overview", "schedule", "hindsightTally", "modelError"],
  landscape: ["landscape"],
  compare: ["configurationResults"],
  set: [],
  weights: ["weightMap"],
  "set-weights": [],
};

const DECODE_RESULTS: (keyof Results)[] = [
  "graph",
  "emissions",
  "frame",
  "trellis",
  "overview",
  "series",
];

/** The further results for the Decode view while it shows all the paths. */
const ALL_PATHS_RESULTS: (keyof Results)[] = [
  "total",
  "timedWords",
  "alternatives",
  "posteriorMarks",
  "wordLattice",
];

function neededByView(): (keyof Results)[] {
  switch (inputs.view) {
    case "decode":
      return [...DECODE_RESULTS, ...(inputs.allPaths ? ALL_PATHS_RESULTS : [])];
    case "transform":
      return [inputs.isDerivation ? "derivation" : "comparison", "stepTable"];
    case "tune":
      return BY_LAB[inputs.lab];
    case "walkthrough":
      return BY_ALGORITHM[inputs.algorithm];
    case "algebra":
    case "geometry":
      return BY_TOPIC[inputs.topic];
  }
}

/** Returns the names of the results that are always needed, and of those for the current view. */
export function neededResults(): (keyof Results)[] {
  return [
    "model",
    "alphabet",
    "stepWarnings",
    "ctc",
    "languages",
    "scores",
    "utterances",
    "transcript",
    "sampledOutput",
    "summary",
    "cause",
    "diagnosis",
    "outputComparison",
    "modelGraph",
    "facts",
    ...neededByView(),
    ...(inputs.showsWords ? (["words", "modelError"] as const) : []),
  ];
}
