// Computes the results of the Tune θ view for one input: the diagnosis, the landscape (the cost at
// every θ or κ), hindsight, and the comparison of pinned configurations. All of them compare pruned
// decodes with a reference decode, which is unpruned or very wide. A long job advances one time
// slice for each request, so that the page can change or stop it.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { borrowing } from "../../js/handle.js";
import {
  landscapeAxisEnd,
  type WasmModel,
  type WasmReferenceRun,
} from "../../js/wasm/tropiscope.js";
import type { Pin } from "../messages/workspace";
import { currentFrame, input, reader, run, said, settingsOf, summary } from "./decoding";
import { inputs } from "./inputs";
import { pushed, recogniserParts, shown, unpushed } from "./machines";
import { ofScores } from "./scores";
import { cached, doing, type Owner, owning, StageError, workOnMachine } from "./stage";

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
  inputs.slicesAsked;
  const deadline = performance.now() + TIME_SLICE_MS;
  while (performance.now() < deadline) {
    if (advance()) return true;
  }
  return false;
}

/** Returns a stage that holds the reference decode of the current input on `machine`. */
function referenceRunStage(machine: ReadonlySignal<WasmModel>) {
  return owning("tune", () => {
    const currentInput = input.value;
    return workOnMachine(machine.value, "Decoding without pruning", (machine, progress) =>
      machine.referenceRun(currentInput, progress),
    );
  });
}

const referenceRuns = { original: referenceRunStage(unpushed), pushed: referenceRunStage(pushed) };

/** The reference decode of the machine that the page decodes, whether that is pushed or not. */
export const exact = computed(() => referenceRuns[inputs.isPushed ? "pushed" : "original"].value);

/** Whether to run the reference decode, because the open lab requires it or because it is cheap. */
const shouldRunReference = computed(
  () =>
    (inputs.view === "tune" && inputs.lab !== "set") ||
    shown.value.numStates * summary.value.numFrames <= MAX_CHEAP_TRELLIS_NODES,
);

/** The forms of the machine that get a landscape. A negative cycle rules out the pushed form. */
const variants = computed<(keyof typeof referenceRuns)[]>(() => {
  try {
    // Reading the signal throws if pushing fails.
    pushed.value;
    return ["original", "pushed"];
  } catch (error) {
    if (error instanceof StageError) return ["original"];
    throw error;
  }
});

/** Returns a stage that holds a landscape over θ or κ, with the other at its current value. */
function landscapeStage(reference: Owner<WasmReferenceRun>) {
  return owning("tune", () => {
    // Only the fixed parameter is read, so that dragging the swept one keeps the landscape.
    const fixedSettings =
      inputs.knob === "theta"
        ? { kappa: inputs.kappa ?? undefined }
        : { theta: inputs.theta ?? undefined };
    return reference.value.landscapeWithWords(inputs.knob, fixedSettings, said.value);
  });
}

const landscapes = {
  original: landscapeStage(referenceRuns.original),
  pushed: landscapeStage(referenceRuns.pushed),
};

const axisEnd = computed(() => {
  const safeValues = variants.value.map((name) => landscapes[name].value.safeValue);
  return landscapeAxisEnd(inputs.knob, Math.max(...safeValues), inputs[inputs.knob]);
});

const landscape = cached("tune", () => {
  const curves = variants.value.map((name) => ({ name, curve: landscapes[name].value }));
  const end = axisEnd.value;
  doing("Filling in the landscape");
  // `map` comes before `every`, so that each curve advances even if an earlier one is unfinished.
  const isFinished = runTimeSlice(() =>
    curves.map(({ curve }) => curve.advance(end, ARCS_PER_ADVANCE, inputs.budget)).every(Boolean),
  );
  return {
    curves: curves.map(({ name, curve }) => ({ name, view: curve.view(end) })),
    isAtRest: isFinished,
  };
});

/** The number of inputs that a comparison decodes. Only sampled input can supply more than one. */
const inputCount = computed(() => (inputs.inputMode === "sampled" ? inputs.trials : 1));

/**
 * Returns a stage that compares configurations over the same inputs: the current input, and then
 * samples with the seeds that follow its seed. Each call of `advance` decodes one more input, and
 * returns whether all have been decoded.
 */
function comparisonStage(getConfigurations: () => Pin[]) {
  return owning("tune", () => {
    const sampledMachine = reader.value;
    const firstInput = input.value;
    const count = inputCount.value;
    const sampling = count > 1 ? inputs.sampling : undefined;
    // Reading a machine can throw, so all are read before the comparison allocates memory.
    const configurations = getConfigurations().map((pin) => ({
      pin,
      machine: (pin.push ? pushed : unpushed).value,
    }));
    const comparison = unpushed.value.comparison();
    for (const { pin, machine } of configurations)
      comparison.addConfiguration(machine, settingsOf(pin));
    let index = 0;
    const advance = () => {
      if (index === 0) comparison.addInput(firstInput);
      else if (sampling && index < count)
        borrowing(sampledMachine.sample({ ...sampling, seed: sampling.seed + index }), (sample) =>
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
const hindsight = owning("tune", () => {
  const reference = exact.value;
  doing("Working out hindsight");
  return reference.hindsight();
});

/** The best path that writes the transcript, if the reference decode writes other words. */
const transcriptCheck = owning("tune", () => {
  const reference = exact.value;
  const transcript = said.value;
  doing("Following the transcript");
  return reference.checkTranscript(transcript);
});

/** A check without a transcript, for a trellis that shows no transcript's path. */
const emptyTranscriptCheck = owning("tune", () => exact.value.checkTranscript());

/** The results that this file computes, under the names by which the page asks for them. */
export const labResults = {
  modelError: cached("tune", () => {
    if (!said.value || !shouldRunReference.value) return null;
    const check = transcriptCheck.value;
    return exact.value.modelError(check, ...recogniserParts()) ?? null;
  }),
  diagnosis: cached("tune", () =>
    shouldRunReference.value ? exact.value.diagnose(run.value) : null,
  ),
  trellis: cached("view", () => {
    const viewport = [currentFrame.value, inputs.span, inputs.rows] as const;
    if (!shouldRunReference.value) return run.value.trellis(...viewport);
    if (inputs.view !== "tune" || inputs.delta === null) {
      // If the search for the transcript's path exceeds a limit, `modelError` reports that. The
      // trellis is still drawn, without that path.
      const check = ofScores(() => transcriptCheck.value) ?? emptyTranscriptCheck.value;
      return exact.value.trellis(check, run.value, ...viewport);
    }
    return hindsight.value.trellis(exact.value, run.value, ...viewport, inputs.delta);
  }),
  schedule: cached("tune", () => exact.value.schedule(run.value, currentFrame.value, inputs.span)),
  tally: cached("tune", () =>
    inputs.delta === null ? null : hindsight.value.counts(run.value, inputs.delta),
  ),
  landscape,
  standings: cached("tune", () => {
    const pinned = pinnedComparison.value;
    const baseline = baselineComparison.value;
    doing("Comparing runs");
    const isFinished = runTimeSlice(() => [pinned.advance(), baseline.advance()].every(Boolean));
    const fixed = baseline
      .summaries()
      .map((summary, index) => ({ ...summary, theta: baselineThetas.value[index] ?? 0 }));
    return { runs: pinned.summaries(), fixed, inputs: inputCount.value, isAtRest: isFinished };
  }),
};
