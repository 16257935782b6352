// Formats and parses weights in the units that the user chose: costs (−log p) or probabilities.
import { computed } from "@preact/signals";
import { costOf, formatProbability, formatShort, probabilityOf } from "../../wasm/tropiscope.js";
import { results } from "../engine/results";
import { formatNumber, parseNumber } from "../widgets/format";
import { workspace } from "../workspace/store";

/**
 * Whether weights are shown as probabilities. Only the Decode view offers that, because the other
 * views show arithmetic on costs.
 */
export const showsProbabilities = computed(
  () => workspace.probabilities && workspace.view === "decode",
);

/** Returns a weight as short text, for a label. */
export function formatWeight(cost: number): string {
  return showsProbabilities.value ? formatProbability(cost) : formatShort(cost);
}

/** Returns a weight with up to ten significant digits, for a field in which it can be edited. */
export function formatWeightField(cost: number): string {
  return formatNumber(showsProbabilities.value ? probabilityOf(cost) : cost);
}

/** Returns the cost for the text of a weight field. It throws if the text is not a valid weight. */
export function parseWeightField(text: string): number {
  const value = parseNumber(text);
  if (!showsProbabilities.value) {
    if (Number.isNaN(value)) throw new Error("A weight must be a number or ∞.");
    return value;
  }
  if (!(value >= 0 && Number.isFinite(value)))
    throw new Error("A probability must be a number from 0 up.");
  // An HMM's text stores the probability, so its cost is not rounded: it must convert back exactly
  // as typed. Any other text stores the cost, which is rounded to keep the text short.
  return results.model?.isHmm ? costOf(value) : Number(costOf(value).toPrecision(10));
}
