// Computes the results that come from the run's lattice, and the weight map of the utterance. None of
// them is computed unless a panel shows it. A stage is a cached signal whose errors carry a label such
// as "lattice" (see stage.ts).
import { useAndFree } from "../../js/handle.js";
import { type GraphView, weightRangesAround } from "../../js/wasm/tropiscope.js";
import { currentFrame, input, inputFor, inputMachine, run, transcriptWords } from "./decoding";
import { computedByContent, inputs } from "./inputs";
import {
  machineToDecode,
  NO_ARCS,
  NO_STATES,
  recogniserParts,
  shownMachine,
  wordPenalty,
} from "./machines";
import { scoreSet, utterance } from "./scores";
import { cachedStage, ignoreInputError, startActivity, wasmStage } from "./stage";

/** The most arcs of a word lattice that can be read in a drawing. A larger one is narrowed. */
const MAX_DRAWN_WORD_ARCS = 60;

/** The sums of the forward and the backward algorithm over all the run's paths. */
export const sums = wasmStage("lattice", () => {
  const decoded = run.value;
  startActivity("Adding up all the paths");
  return decoded.sums();
});

const alternatives = wasmStage("lattice", () => {
  const decoded = run.value;
  startActivity("Finding the alternatives");
  return decoded.alternatives(inputs.numAlternatives);
});

/** The total of a decode that prunes nothing or little. A change of the beam does not repeat it. */
const wideTotal = cachedStage("lattice", () => {
  const [machine, preparedInput] = [machineToDecode.value, input.value];
  startActivity("Adding up the paths without pruning");
  return machine.wideTotal(preparedInput);
});

/** The rectangle of scales and word penalties that the map covers. */
const mapRanges = computedByContent(() => {
  if (inputs.mapRanges) return inputs.mapRanges;
  const scale = inputs.inputMode === "scores" ? inputs.scale : 1;
  return weightRangesAround({ scale, wordPenalty: wordPenalty.value });
});

/** The input at the scale 1. The map is made from this, so that a change of the scale keeps the map. */
const unscaledInput = wasmStage("input", () => {
  if (inputs.inputMode !== "scores") return inputFor(inputMachine.value);
  const { scoreKind: kind, isKindPerFile, transposed } = inputs;
  const machine = inputMachine.value;
  const scores = scoreSet.value.scores(utterance.value, { kind, isKindPerFile, transposed });
  return useAndFree(scores, () => machine.scoreInput(scores));
});

/** Returns an acceptor's drawing with one label on each arc, since its two labels are the same. */
function withoutOutputLabels(graph: GraphView): GraphView {
  return { ...graph, arcs: graph.arcs.map((arc) => ({ ...arc, output: "" })) };
}

/** The results that this file computes, which messages/results.ts describes. */
export const latticeResults = {
  total: cachedStage("lattice", () => ({
    ...sums.value.view(
      run.value,
      ignoreInputError(() => wideTotal.value),
    ),
    warnings: sums.value.warnings,
  })),
  timedWords: cachedStage("lattice", () => sums.value.words(run.value, ...recogniserParts())),
  alternatives: cachedStage("lattice", () => ({
    list: alternatives.value.list(),
    warnings: alternatives.value.warnings,
  })),
  posteriorMarks: cachedStage("lattice", () =>
    sums.value.marks(
      run.value,
      alternatives.value,
      inputs.alternative ?? undefined,
      currentFrame.value,
      inputs.trellisFrames,
    ),
  ),
  wordLattice: cachedStage("lattice", () =>
    useAndFree(run.value.wordLattice(inputs.latticeDelta, MAX_DRAWN_WORD_ARCS), (lattice) => ({
      graph: withoutOutputLabels(lattice.graph(NO_ARCS, NO_STATES)),
      warnings: lattice.warnings,
    })),
  ),
  weightMap: cachedStage("lattice", () => {
    const [machine, preparedInput, asked] = [
      shownMachine.value,
      unscaledInput.value,
      mapRanges.value,
    ];
    const [scoring, transcript] = [inputs.scoring, transcriptWords.value];
    const progress = startActivity("Finding the weight map");
    return {
      asked,
      view: machine.weightMapView(preparedInput, asked, scoring, transcript, progress),
    };
  }),
};
