// Before and after. Where the workspace applies nothing, After is a preview.
import type { Results } from "../messages/results";
import { centres } from "./decoding";
import { inputs } from "./inputs";
import { machineOf, shown } from "./machines";
import { cached, isRefusal, owning } from "./stage";

const previews = (["push", "removeEpsilons"] as const).map((operation) => ({
  operation,
  made: owning("transform", () => shown.value.apply(operation, [], {})),
}));

/** Of the first operation that changes something, if it can be done. */
function preview(): Results["comparison"] | undefined {
  for (const { operation, made } of previews) {
    try {
      const found = shown.value.compare(made.value, centres.value);
      const parts = [found.before, found.after].flatMap(({ states, arcs }) => [...states, ...arcs]);
      if (parts.some(({ change }) => change !== "same")) return { ...found, preview: operation };
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
}

export const comparison = cached("view", () => {
  const isPlain = inputs.machines.length === 1 && inputs.steps.every(({ enabled }) => !enabled);
  const previewed = isPlain && inputs.mayPreview ? preview() : undefined;
  return previewed ?? machineOf(inputs.beforeId).compare(shown.value, centres.value);
});
