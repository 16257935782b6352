// Computes the Transform view's drawings of the machine before and after its steps. If the
// workspace applies no step, “After” previews what pushing or ε-removal would do.
//
// The shown machine is the machine or step that the user has selected. A large machine is drawn
// only around the states in `centres`. A stage is a cached signal whose errors carry a label such
// as "view" (see stage.ts).
import type { Results } from "../messages/results";
import { centres } from "./decoding";
import { inputs } from "./inputs";
import { machineOf, shownMachine } from "./machines";
import { cachedStage, ignoreInputError, wasmStage } from "./stage";

/** The operations that can be previewed, in order of preference. Each runs only when needed. */
const previews = (["push", "removeEpsilons"] as const).map((operation) => ({
  operation,
  result: wasmStage("transform", () => shownMachine.value.apply(operation, [], {})),
}));

/**
 * Returns the comparison for the first operation that succeeds and changes a drawn state or arc, if
 * any.
 */
function preview(): Results["comparison"] | undefined {
  for (const { operation, result } of previews) {
    const candidate = ignoreInputError(() =>
      shownMachine.value.compare(result.value, centres.value),
    );
    if (!candidate) continue;
    const { before, after } = candidate;
    const elements = [before, after].flatMap(({ states, arcs }) => [...states, ...arcs]);
    if (elements.some(({ change }) => change !== "same"))
      return { ...candidate, preview: operation };
  }
}

export const comparison = cachedStage("view", () => {
  const appliesNoStep =
    inputs.machines.length === 1 && inputs.steps.every(({ enabled }) => !enabled);
  // Lessons turn `mayPreview` off, because a preview could give away an answer.
  const previewed = appliesNoStep && inputs.mayPreview ? preview() : undefined;
  return previewed ?? machineOf(inputs.beforeId).compare(shownMachine.value, centres.value);
});
