// Computes the results of the Tune θ view for one input. θ is the beam, κ is max-active, and a lab
// is a section of that view. The diagnosis says whether and where the best path was pruned. The
// landscape is the cost at every θ or κ. Hindsight tells which survivors turn out to lie on a path
// within δ of the best. Pinned configurations are pruning settings that the user has kept for
// comparison.
//
// All of these compare pruned decodes with a reference decode, which is unpruned, or has a very
// wide beam if that would take too long. A long job advances one time slice for each request, so
// that the page can change or stop it. A stage is a cached signal whose errors carry a label such
// as "tune" (see stage.ts).
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { useAndFree } from "../../js/handle.js";
import {
  landscapeAxisEnd,
  type WasmModel,
  type WasmReferenceRun,
} from "../../js/wasm/tropiscope.js";
import type { PinnedConfiguration } from "../messages/workspace";
import {
  beamSettingsOf,
  currentFrame,
  input,
  inputMachine,
  run,
  summary,
  transcriptWords,
} from "./decoding";
import { inputs } from "./inputs";
import { pushedMachine, recogniserParts, shownMachine, unpushedMachine } from "./machines";
import { tryWithScores } from "./scores";
import {
  cachedStage,
  StageError,
  startActivity,
  type WasmStage,
  wasmStage,
  workOnMachine,
} from "./stage";

const TIME_SLICE_MS = 50;
/** The work that a landscape does between two looks at the clock, in arcs followed. */
const ARCS_PER_ADVANCE = 2e5;
/** Where no lab requires the reference decode, it runs only up to this many states × frames. */
const MAX_CHEAP_TRELLIS_NODES = 2e6;

/**
 * Calls `advance` for one time slice, or until it returns true to say that the job is finished.
 * Returns whether the job is finished.
 */
function runTimeSlice(advance: () => boolean): boolean {
  // Reading this signal makes the calling stage run again when the page asks for another slice.
  inputs.slicesRequested;
  const deadline = performance.now() + TIME_SLICE_MS;
  while (performance.now() < deadline) {
    if (advance()) return true;
  }
  return false;
}

/** Returns a stage that holds the reference decode of the current input on `machine`. */
function referenceRunStage(machine: ReadonlySignal<WasmModel>) {
  return wasmStage("tune", () => {
    const currentInput = input.value;
    return workOnMachine(machine.value, "Decoding without pruning", (machine, progress) =>
      machine.referenceRun(currentInput, progress),
    );
  });
}

const referenceRuns = {
  original: referenceRunStage(unpushedMachine),
  pushed: referenceRunStage(pushedMachine),
};

/** The reference decode of the machine that the page decodes, whether that is pushed or not. */
export const referenceRun = computed(
  () => referenceRuns[inputs.isPushed ? "pushed" : "original"].value,
);

/** Whether to run the reference decode, because the open lab requires it or because it is cheap. */
const shouldRunReferenceDecode = computed(
  () =>
    (inputs.view === "tune" && ["frames", "landscape", "compare"].includes(inputs.lab)) ||
    shownMachine.value.numStates * summary.value.numFrames <= MAX_CHEAP_TRELLIS_NODES,
);

/** The forms of the machine that get a landscape. A negative cycle rules out the pushed form. */
const variants = computed<(keyof typeof referenceRuns)[]>(() => {
  try {
    // Reading the signal throws if pushing fails.
    pushedMachine.value;
    return ["original", "pushed"];
  } catch (error) {
    if (error instanceof StageError) return ["original"];
    throw error;
  }
});

/**
 * Returns a stage that holds a landscape over θ or κ, with the other at its current value.
 * `inputs.knob` says which is swept.
 */
function landscapeStage(referenceDecode: WasmStage<WasmReferenceRun>) {
  return wasmStage("tune", () => {
    // Only the fixed parameter is read, so that dragging the swept one keeps the landscape.
    const fixedSettings =
      inputs.knob === "theta"
        ? { kappa: inputs.kappa ?? undefined }
        : { theta: inputs.theta ?? undefined };
    return referenceDecode.value.landscapeWithWords(
      inputs.knob,
      fixedSettings,
      inputs.scoring,
      transcriptWords.value,
    );
  });
}

const landscapes = {
  original: landscapeStage(referenceRuns.original),
  pushed: landscapeStage(referenceRuns.pushed),
};

/**
 * The end of the landscape's x axis. It depends on each landscape's safe value, which is the θ or κ
 * from which every decode gives the reference decode's result.
 */
const axisEnd = computed(() => {
  const safeValues = variants.value.map((name) => landscapes[name].value.safeValue);
  return landscapeAxisEnd(inputs.knob, Math.max(...safeValues), inputs[inputs.knob]);
});

const landscape = cachedStage("tune", () => {
  const curves = variants.value.map((name) => ({ name, curve: landscapes[name].value }));
  const end = axisEnd.value;
  startActivity("Filling in the landscape");
  // `map` comes before `every`, so that each curve advances even if an earlier one is unfinished.
  const isFinished = runTimeSlice(() =>
    curves
      .map(({ curve }) => curve.advance(end, ARCS_PER_ADVANCE, inputs.landscapeBudget))
      .every(Boolean),
  );
  return {
    curves: curves.map(({ name, curve }) => ({ name, view: curve.view(end) })),
    isFinished,
  };
});

/** The number of inputs that a comparison decodes. Only sampled input can supply more than one. */
const inputCount = computed(() => (inputs.inputMode === "sampled" ? inputs.trials : 1));

/**
 * Returns a stage that compares configurations over the same inputs: the current input, and then
 * samples with the seeds that follow its seed. Each call of `advance` decodes one more input, and
 * returns whether all have been decoded.
 */
function comparisonStage(getConfigurations: () => PinnedConfiguration[]) {
  return wasmStage("tune", () => {
    const sampledMachine = inputMachine.value;
    const firstInput = input.value;
    const count = inputCount.value;
    const sampling = count > 1 ? inputs.sampling : undefined;
    // Reading a machine can throw, so all are read before the comparison allocates memory.
    const configurations = getConfigurations().map((configuration) => ({
      configuration,
      machine: (configuration.push ? pushedMachine : unpushedMachine).value,
    }));
    const comparison = unpushedMachine.value.comparison();
    for (const { configuration, machine } of configurations)
      comparison.addConfiguration(machine, beamSettingsOf(configuration));
    let index = 0;
    const advance = () => {
      if (index === 0) comparison.addInput(firstInput);
      else if (sampling && index < count)
        useAndFree(sampledMachine.sample({ ...sampling, seed: sampling.seed + index }), (sample) =>
          comparison.addInput(sample),
        );
      index++;
      return index >= count;
    };
    return { advance, summaries: () => comparison.summaries(), free: () => comparison.free() };
  });
}

/** The fixed θs on the unpushed machine with which the user's configurations are compared. */
const baselineThetas = computed(() =>
  Array.from(referenceRuns.original.value.baselineThetas(inputCount.value)),
);

const baselineComparison = comparisonStage(() =>
  baselineThetas.value.map((theta) => ({
    theta,
    kappa: null,
    schedule: [],
    controller: null,
    push: false,
  })),
);

/** The current configuration, followed by those that the user has pinned. */
const pinnedComparison = comparisonStage(() => {
  const { theta, kappa, schedule, controller, isPushed, pins } = inputs;
  return [{ theta, kappa, schedule, controller, push: isPushed }, ...pins];
});

/**
 * The cost of the best path through each state of each frame. It takes far more memory than the
 * reference decode, so it has a stage of its own and is freed separately.
 */
const hindsight = wasmStage("tune", () => {
  const referenceDecode = referenceRun.value;
  startActivity("Working out hindsight");
  return referenceDecode.hindsight();
});

/** The best path that writes the transcript, if the reference decode writes other words. */
const transcriptCheck = wasmStage("tune", () => {
  const referenceDecode = referenceRun.value;
  const transcript = transcriptWords.value;
  startActivity("Following the transcript");
  return referenceDecode.checkTranscript(inputs.scoring, transcript);
});

/** A check without a transcript, for a trellis that is drawn without the transcript's path. */
const emptyTranscriptCheck = wasmStage("tune", () =>
  referenceRun.value.checkTranscript(inputs.scoring),
);

/** The results that this file computes, under the names by which the page asks for them. */
export const labResults = {
  /** The word errors that even the reference decode makes, so that pruning is not their cause. */
  modelError: cachedStage("tune", () => {
    if (!transcriptWords.value || !shouldRunReferenceDecode.value) return null;
    const check = transcriptCheck.value;
    return referenceRun.value.modelError(check, ...recogniserParts()) ?? null;
  }),
  diagnosis: cachedStage("tune", () => {
    if (!shouldRunReferenceDecode.value) return null;
    const diagnosis = referenceRun.value.diagnose(run.value);
    const lostStateName = diagnosis.death ? run.value.stateName(diagnosis.death.state) : undefined;
    return { ...diagnosis, lostStateName };
  }),
  trellis: cachedStage("view", () => {
    const viewport = [currentFrame.value, inputs.trellisFrames, inputs.trellisRows] as const;
    if (!shouldRunReferenceDecode.value) return run.value.trellis(...viewport);
    if (inputs.view !== "tune" || inputs.delta === null) {
      // If the search for the transcript's path exceeds a limit, `modelError` reports that. The
      // trellis is still drawn, without that path.
      const check = tryWithScores(() => transcriptCheck.value) ?? emptyTranscriptCheck.value;
      return referenceRun.value.trellis(check, run.value, ...viewport);
    }
    return hindsight.value.trellis(referenceRun.value, run.value, ...viewport, inputs.delta);
  }),
  schedule: cachedStage("tune", () =>
    referenceRun.value.schedule(run.value, currentFrame.value, inputs.trellisFrames),
  ),
  hindsightTally: cachedStage("tune", () =>
    inputs.delta === null ? null : hindsight.value.counts(run.value, inputs.delta),
  ),
  landscape,
  configurationResults: cachedStage("tune", () => {
    const pinned = pinnedComparison.value;
    const baseline = baselineComparison.value;
    startActivity("Comparing runs");
    const isFinished = runTimeSlice(() => [pinned.advance(), baseline.advance()].every(Boolean));
    const fixed = baseline
      .summaries()
      .map((summary, index) => ({ ...summary, theta: baselineThetas.value[index] ?? 0 }));
    return { runs: pinned.summaries(), fixed, inputs: inputCount.value, isFinished };
  }),
};
