// Holds the results that the engine's worker has sent, as signals for the panels to read, and
// tracks whether they still match the workspace.
import { batch, computed, signal } from "@preact/signals";
import type { Evaluation, Inputs, Problem } from "../../messages/engine";
import type { Results } from "../../messages/results";
import type { Workspace } from "../../messages/workspace";
import { signalFields } from "../workspace/signals";
import { workspace } from "../workspace/store";

const received = signalFields<Partial<Results>>({});
/** The latest value of each result. A value stays here even if recomputing it fails. */
export const results = received.values;
/** The errors from the latest evaluation. */
export const problems = signal<Problem[]>([]);
/** True after a cancel or a crash, until the user changes something or resumes. */
export const isHalted = signal(false);

/** True once the engine has been busy for long enough that the user notices. */
export const isSlow = signal(false);

/** The results that the latest evaluation could not compute. */
const failed = signal<(keyof Results)[]>([]);
/** The inputs of the latest evaluation that was published. */
const computedFrom = signal<Partial<Inputs>>({});

/** Publishes an evaluation to the panels. `inputs` is what it was computed from. */
export function publishResults(evaluation: Evaluation, inputs: Inputs): void {
  batch(() => {
    received.assign(evaluation.changed);
    computedFrom.value = inputs;
    // Assigning a new array would re-render its readers, even if it were equal or empty.
    if (failed.peek().join() !== evaluation.failed.join()) failed.value = evaluation.failed;
    if (problems.peek().length + evaluation.problems.length > 0)
      problems.value = evaluation.problems;
  });
}

/** Returns whether another example or file has been opened since, or another step is shown. */
function isOtherMachine({ example, machines, shown }: Partial<Workspace>): boolean {
  if (!machines) return false;
  const fileNames = (all: Workspace["machines"]) => all.map(({ source }) => source.name).join("/");
  // An example that is edited loses its id, but it is still the same machine.
  const isOtherExample = workspace.example !== null && workspace.example !== example;
  return (
    isOtherExample ||
    shown !== workspace.shown ||
    fileNames(machines) !== fileNames(workspace.machines)
  );
}

/**
 * Whether the results belong to another machine than the one that the page names, because the engine
 * is still working on the new one or was stopped.
 */
export const areResultsOfOtherMachine = computed(
  () => (isSlow.value || isHalted.value) && isOtherMachine(computedFrom.value),
);

/** Returns whether a result is out of date: it failed, is another machine's, or the engine is halted. */
export function isStale(result: keyof Results): boolean {
  return isHalted.value || areResultsOfOtherMachine.value || failed.value.includes(result);
}

/** Returns whether any of these fields has changed since the results were computed. */
function haveChanged(names: (keyof Workspace)[]): boolean {
  return names.some((name) => computedFrom.value[name] !== workspace[name]);
}

/** Whether the workspace has changed in any way since the results were computed. */
export const areResultsBehind = computed(() =>
  haveChanged(Object.keys(workspace) as (keyof Workspace)[]),
);

/**
 * Whether the arcs and matrix cells on the screen may belong to an older or a different machine.
 * While this is true, editing one of them could change the wrong line of the text.
 */
export const isMachineBehind = computed(() =>
  haveChanged(["machines", "steps", "shown", "matrix", "useMatrix", "view", "algorithm", "topic"]),
);
