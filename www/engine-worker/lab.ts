// The θ lab's results. Long jobs advance a slice at a time, so that the page can steer or stop them.
import { computed, type ReadonlySignal } from "@preact/signals-core";
import { borrowing } from "../../js/handle.js";
import { landscapeAxisEnd, type WasmExact, type WasmModel } from "../../js/wasm/tropiscope.js";
import { BLANK, type Pruning, pruningOf } from "../page/workspace/workspace";
import {
  beforePushing,
  currentFrame,
  given,
  input,
  model,
  pushed,
  run,
  settingsOf,
  summary,
  transformed,
} from "./decoding";
import { doing, on, owning, StageError, step } from "./stage";

const SLICE_MS = 50;
const SLICE_ARCS = 2e5;
/** Outside the lab, the unpruned run is made only if it has at most this many trellis nodes. */
const CHEAP_NODES = 2e6;

/** Repeats `work` for one slice of time, or until it returns true for "nothing more to do". */
function slice(work: () => boolean): boolean {
  given.effort;
  for (const end = performance.now() + SLICE_MS; performance.now() < end; ) if (work()) return true;
  return false;
}

function exactOf(machine: ReadonlySignal<WasmModel>) {
  return owning("tune", () => {
    const ready = input.value;
    return on(machine.value, "Decoding without pruning", (machine, progress) =>
      machine.exact(ready, progress),
    );
  });
}

const exacts = { original: exactOf(beforePushing), pushed: exactOf(pushed) };
export const exact = computed(() => exacts[given.push ? "pushed" : "original"].value);
const isAffordable = computed(
  () =>
    given.view === "tune" || transformed.value.numStates * summary.value.numFrames <= CHEAP_NODES,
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

function landscapeOf(exact: ReadonlySignal<WasmExact>) {
  return owning("tune", () => {
    const fixed =
      given.knob === "theta"
        ? { kappa: given.kappa ?? undefined }
        : { theta: given.theta ?? undefined };
    return exact.value.landscape(given.knob, fixed);
  });
}

const landscapes = { original: landscapeOf(exacts.original), pushed: landscapeOf(exacts.pushed) };

const axisEnd = computed(() => {
  const safe = variants.value.map((name) => landscapes[name].value.safe);
  return landscapeAxisEnd(given.knob, Math.max(...safe), given[given.knob]);
});

const landscape = step("tune", () => {
  const curves = variants.value.map((name) => ({ name, curve: landscapes[name].value }));
  const end = axisEnd.value;
  doing("Filling in the landscape");
  const isAtRest = slice(() =>
    curves.map(({ curve }) => curve.advance(end, SLICE_ARCS, given.budget)).every(Boolean),
  );
  return { curves: curves.map(({ name, curve }) => ({ name, view: curve.view(end) })), isAtRest };
});

const inputCount = computed(() => (given.inputMode === "sampled" ? given.trials : 1));

/** Entries that decode the same inputs, one more at each call of `advance`. */
function trial(entries: () => Pruning[]) {
  return owning("tune", () => {
    const [source, first, count] = [model.value, input.value, inputCount.value];
    const sampling = count > 1 ? given.sampling : BLANK.sampling;
    const machines = entries().map((entry) => ({
      entry,
      machine: (entry.push ? pushed : beforePushing).value,
    }));
    const contest = beforePushing.value.contest();
    for (const { entry, machine } of machines) contest.enter(machine, settingsOf(entry));
    let done = 0;
    const advance = () => {
      if (done === 0) contest.run(first);
      else if (done < count)
        borrowing(source.sample({ ...sampling, seed: sampling.seed + done }), (next) =>
          contest.run(next),
        );
      return ++done >= count;
    };
    return { advance, standings: () => contest.standings(), free: () => contest.free() };
  });
}

const fixedThetas = computed(() => Array.from(exacts.original.value.rivalThetas(inputCount.value)));
const fixedTrial = trial(() => fixedThetas.value.map((theta) => ({ ...pruningOf(BLANK), theta })));
const pinnedTrial = trial(() => [pruningOf(given), ...given.pins]);

export const labPieces = {
  diagnosis: step("tune", () => (isAffordable.value ? exact.value.diagnose(run.value) : null)),
  trellis: step("view", () => {
    const window = [currentFrame.value, given.span, given.rows] as const;
    if (!isAffordable.value) return run.value.trellis(...window);
    return exact.value.trellis(
      run.value,
      ...window,
      given.view === "tune" ? (given.delta ?? undefined) : undefined,
    );
  }),
  schedule: step("tune", () => exact.value.schedule(run.value, currentFrame.value, given.span)),
  tally: step("tune", () =>
    given.delta === null ? null : exact.value.tally(run.value, given.delta),
  ),
  landscape,
  standings: step("tune", () => {
    const trials = [pinnedTrial.value, fixedTrial.value] as const;
    doing("Comparing runs");
    const isAtRest = slice(() => trials.map((trial) => trial.advance()).every(Boolean));
    const fixed = trials[1]
      .standings()
      .map((standing, index) => ({ ...standing, theta: fixedThetas.value[index] ?? 0 }));
    return { runs: trials[0].standings(), fixed, inputs: inputCount.value, isAtRest };
  }),
};
