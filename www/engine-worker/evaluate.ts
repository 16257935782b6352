// Renews the results that the view on show needs.
import type { Evaluation, Problem } from "../messages/engine";
import type { Results } from "../messages/results";
import { neededNow, results } from "./results";
import { releaseEverything, StageError, timesMade } from "./stage";

const delivered = new Map<keyof Results, unknown>();

function renew() {
  const values = new Map<keyof Results, unknown>();
  const failed: (keyof Results)[] = [];
  const problems = new Set<Problem>();
  for (const name of neededNow()) {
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

export function evaluate(): Evaluation {
  const madeBefore = timesMade;
  let renewed = renew();
  // Stages that are out of date or out of view still hold memory, so a refusal may be theirs.
  if (timesMade > madeBefore && renewed.problems.some(({ code }) => code === "memory-budget")) {
    releaseEverything();
    renewed = renew();
  }
  const { values, failed, problems } = renewed;
  const changed = [...values].filter(([name, value]) => delivered.get(name) !== value);
  for (const [name, value] of changed) delivered.set(name, value);
  return { changed: Object.fromEntries(changed), failed, problems };
}
