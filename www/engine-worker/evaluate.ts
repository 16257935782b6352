// Brings the results that the current view needs up to date, and collects those that have changed
// for sending to the page. A stage is a cached part of the computation, and may hold memory in the
// Rust core (see stage.ts).
import type { Evaluation, Problem } from "../messages/engine";
import type { Results } from "../messages/results";
import { neededResults, results } from "./results";
import { releaseEverything, StageError, wasmStageRuns } from "./stage";

/** The value of each result that was last sent to the page. */
const lastSent = new Map<keyof Results, unknown>();

/** Computes each needed result. One that fails does not keep the others from being computed. */
function computeResults() {
  const values = new Map<keyof Results, unknown>();
  const failed: (keyof Results)[] = [];
  const problems = new Set<Problem>();
  for (const name of neededResults()) {
    try {
      values.set(name, results[name].value);
    } catch (error) {
      if (!(error instanceof StageError)) throw error;
      failed.push(name);
      problems.add(error.problem);
    }
  }
  return { values, failed, problems: [...problems] };
}

/** Returns the results that have changed since the last call, and the errors of any that failed. */
export function evaluate(): Evaluation {
  const runsBefore = wasmStageRuns;
  let outcome = computeResults();
  // Stages that are outdated or not in view still hold memory, and may be why the memory budget was
  // exceeded. In that case every stage is freed, and the results are computed once more. If no
  // stage has just run, the error is a cached one that has already had its retry.
  const isOverBudget = outcome.problems.some(({ code }) => code === "memory-budget");
  if (isOverBudget && wasmStageRuns > runsBefore) {
    releaseEverything();
    outcome = computeResults();
  }
  const { values, failed, problems } = outcome;
  const changed = [...values].filter(([name, value]) => lastSent.get(name) !== value);
  for (const [name, value] of changed) lastSent.set(name, value);
  return { changed: Object.fromEntries(changed), failed, problems };
}
