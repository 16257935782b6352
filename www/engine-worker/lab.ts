// The θ lab's results. Long jobs advance a slice at a time, so that the page can steer or stop them.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { borrowing } from "../../js/handle.js";
import { landscapeAxisEnd, type WasmExact, type WasmModel } from "../../js/wasm/tropiscope.js";
import type { Pin } from "../messages/workspace";
import { currentFrame, input, reader, run, said, settingsOf, summary } from "./decoding";
import { inputs } from "./inputs";
import { pushed, recogniserParts, shown, unpushed } from "./machines";
import { ofScores } from "./scores";
import { cached, doing, type Owner, owning, StageError, workOnMachine } from "./stage";

const SLICE_MS = 50;
const SLICE_ARCS = 2e5;
/** Outside the lab, the unpruned run is made only if it has at most this many trellis nodes. */
const CHEAP_NODES = 2e6;

/** Repeats `work` for one slice of time, or until it returns true for "nothing more to do". */
function slice(work: () => boolean): boolean {
  inputs.slicesAsked;
  for (const end = performance.now() + SLICE_MS; performance.now() < end; ) if (work()) return true;
  return false;
}

function exactOf(machine: ReadonlySignal<WasmModel>) {
  return owning("tune", () => {
    const ready = input.value;
    return workOnMachine(machine.value, "Decoding without pruning", (machine, progress) =>
      machine.exact(ready, progress),
    );
  });
}

const exacts = { original: exactOf(unpushed), pushed: exactOf(pushed) };
export const exact = computed(() => exacts[inputs.isPushed ? "pushed" : "original"].value);
const isAffordable = computed(
  () =>
    (inputs.view === "tune" && inputs.lab !== "set") ||
    shown.value.numStates * summary.value.numFrames <= CHEAP_NODES,
);

/** Without pushing, if a negative cycle rules it out. */
const variants = computed<(keyof typeof exacts)[]>(() => {
  try {
    pushed.value;
    return ["original", "pushed"];
  } catch (error) {
    if (error instanceof StageError) return ["original"];
    throw error;
  }
});

function landscapeOf(exact: Owner<WasmExact>) {
  return owning("tune", () => {
    const fixed =
      inputs.knob === "theta"
        ? { kappa: inputs.kappa ?? undefined }
        : { theta: inputs.theta ?? undefined };
    return exact.value.landscapeWithWords(inputs.knob, fixed, said.value);
  });
}

const landscapes = { original: landscapeOf(exacts.original), pushed: landscapeOf(exacts.pushed) };

const axisEnd = computed(() => {
  const safe = variants.value.map((name) => landscapes[name].value.safe);
  return landscapeAxisEnd(inputs.knob, Math.max(...safe), inputs[inputs.knob]);
});

const landscape = cached("tune", () => {
  const curves = variants.value.map((name) => ({ name, curve: landscapes[name].value }));
  const end = axisEnd.value;
  doing("Filling in the landscape");
  const isAtRest = slice(() =>
    curves.map(({ curve }) => curve.advance(end, SLICE_ARCS, inputs.budget)).every(Boolean),
  );
  return { curves: curves.map(({ name, curve }) => ({ name, view: curve.view(end) })), isAtRest };
});

const inputCount = computed(() => (inputs.inputMode === "sampled" ? inputs.trials : 1));

/** Entries that decode the same inputs, one more at each call of `advance`. */
function trial(entries: () => Pin[]) {
  return owning("tune", () => {
    const [source, first, count] = [reader.value, input.value, inputCount.value];
    const sampling = count > 1 ? inputs.sampling : undefined;
    const machines = entries().map((entry) => ({
      entry,
      machine: (entry.push ? pushed : unpushed).value,
    }));
    const contest = unpushed.value.contest();
    for (const { entry, machine } of machines) contest.enter(machine, settingsOf(entry));
    let done = 0;
    const advance = () => {
      if (done === 0) contest.run(first);
      else if (sampling && done < count)
        borrowing(source.sample({ ...sampling, seed: sampling.seed + done }), (next) =>
          contest.run(next),
        );
      return ++done >= count;
    };
    return { advance, standings: () => contest.standings(), free: () => contest.free() };
  });
}

const fixedThetas = computed(() => Array.from(exacts.original.value.rivalThetas(inputCount.value)));
const fixedTrial = trial(() =>
  fixedThetas.value.map((theta) => ({
    theta,
    kappa: null,
    schedule: [],
    controller: null,
    push: false,
  })),
);
const pinnedTrial = trial(() => {
  const { theta, kappa, schedule, controller, isPushed, pins } = inputs;
  return [{ theta, kappa, schedule, controller, push: isPushed }, ...pins];
});

/** Hindsight is far larger than the rest of an unpruned run, so it is held, and freed, apart. */
const hindsight = owning("tune", () => {
  const unpruned = exact.value;
  doing("Working out hindsight");
  return unpruned.hindsight();
});

const truth = owning("tune", () => {
  const [unpruned, words] = [exact.value, said.value];
  doing("Following the transcript");
  return unpruned.truth(words);
});

const noTruth = owning("tune", () => exact.value.truth());

export const labResults = {
  modelError: cached("tune", () => {
    if (!said.value || !isAffordable.value) return null;
    return truth.value.modelError(exact.value, ...recogniserParts()) ?? null;
  }),
  diagnosis: cached("tune", () => (isAffordable.value ? exact.value.diagnose(run.value) : null)),
  trellis: cached("view", () => {
    const window = [currentFrame.value, inputs.span, inputs.rows] as const;
    if (!isAffordable.value) return run.value.trellis(...window);
    if (inputs.view !== "tune" || inputs.delta === null) {
      // A transcript whose path is past a limit is reported by itself, and must not take the trellis with it.
      const found = ofScores(() => truth.value) ?? noTruth.value;
      return exact.value.trellis(found, run.value, ...window);
    }
    return hindsight.value.trellis(exact.value, run.value, ...window, inputs.delta);
  }),
  schedule: cached("tune", () => exact.value.schedule(run.value, currentFrame.value, inputs.span)),
  tally: cached("tune", () =>
    inputs.delta === null ? null : hindsight.value.tally(run.value, inputs.delta),
  ),
  landscape,
  standings: cached("tune", () => {
    const trials = [pinnedTrial.value, fixedTrial.value] as const;
    doing("Comparing runs");
    const isAtRest = slice(() => trials.map((trial) => trial.advance()).every(Boolean));
    const fixed = trials[1]
      .standings()
      .map((standing, index) => ({ ...standing, theta: fixedThetas.value[index] ?? 0 }));
    return { runs: trials[0].standings(), fixed, inputs: inputCount.value, isAtRest };
  }),
};
