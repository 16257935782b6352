// Whether weights are written as costs, or as the probabilities that they stand for.
import { computed } from "@preact/signals";
import { costOf, probability, probabilityOf, short } from "../../wasm/tropiscope.js";
import { results } from "../engine/results";
import { parseNumber, spell } from "../widgets/NumberField";
import { workspace } from "../workspace/store";

/** The other views show arithmetic on costs, and keep to them. */
export const showsProbabilities = computed(
  () => workspace.probabilities && workspace.view === "decode",
);

export function weightText(cost: number): string {
  return showsProbabilities.value ? probability(cost) : short(cost);
}

/** For a field in which it can be changed. */
export function typedWeight(cost: number): string {
  return spell(showsProbabilities.value ? probabilityOf(cost) : cost);
}

/** The cost that was typed in such a field. It throws if that is none. */
export function readWeight(text: string): number {
  const typed = parseNumber(text);
  if (!showsProbabilities.value) {
    if (Number.isNaN(typed)) throw new Error("A weight must be a number or ∞.");
    return typed;
  }
  if (!(typed >= 0 && Number.isFinite(typed)))
    throw new Error("A probability must be a number from 0 up.");
  // An HMM's text holds the probability itself, which has to come back as it was typed.
  return results.model?.isHmm ? costOf(typed) : Number(costOf(typed).toPrecision(10));
}
