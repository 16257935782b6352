// What the engine has sent, and whether it still holds for the workspace.
import { batch, computed, signal } from "@preact/signals";
import type { Evaluation, Inputs, Problem } from "../../messages/engine";
import type { Results } from "../../messages/results";
import type { Workspace } from "../../messages/workspace";
import { fields } from "../workspace/signals";
import { workspace } from "../workspace/store";

const received = fields<Partial<Results>>({});
/** The last good value of each result. */
export const results = received.values;
export const problems = signal<Problem[]>([]);
/** After a cancel or a crash, until the user changes something. */
export const isHalted = signal(false);

const failed = signal<(keyof Results)[]>([]);
const computedFrom = signal<Partial<Inputs>>({});

export function showResults(evaluation: Evaluation, inputs: Inputs): void {
  batch(() => {
    received.assign(evaluation.changed);
    computedFrom.value = inputs;
    if (failed.peek().join() !== evaluation.failed.join()) failed.value = evaluation.failed;
    if (problems.peek().length + evaluation.problems.length > 0)
      problems.value = evaluation.problems;
  });
}

/** Whether a result could not be renewed. */
export function isStale(result: keyof Results): boolean {
  return isHalted.value || failed.value.includes(result);
}

function haveChanged(names: (keyof Workspace)[]): boolean {
  return names.some((name) => computedFrom.value[name] !== workspace[name]);
}

/** Whether the results have yet to catch up with any change at all. */
export const areResultsBehind = computed(() =>
  haveChanged(Object.keys(workspace) as (keyof Workspace)[]),
);

/** Whether the arcs and cells on show may not be those of the text that an edit would go to. */
export const isMachineBehind = computed(() =>
  haveChanged(["machines", "steps", "shown", "matrix", "useMatrix", "view", "algorithm", "topic"]),
);
