// The text of a graph's labels. `measure.ts` measures these strings and `shapes.tsx` draws them.
// The "model" is the machine that the user wrote; the displayed machine may be a transform of it.
import { computed } from "@preact/signals";
import type { ArcView, Emissions, StateView } from "../../../js/wasm/tropiscope.js";
import { formatShort } from "../../wasm/tropiscope.js";
import { results } from "../engine/results";
import { formatWeight } from "../panels/weight-units";
import { chainInfo, model, workspace } from "../workspace/store";

// The longest text that is drawn in full, in characters.
const MAX_NAME_LENGTH = 18;
const MAX_NOTE_LENGTH = 26;
/** For an HMM state that lists all its emissions. */
const MAX_SYMBOL_LENGTH = 10;
/** For an HMM state that lists only some of its emissions. */
const MAX_SHORT_SYMBOL_LENGTH = 5;

function truncate(text: string, maxLength = MAX_NAME_LENGTH): string {
  const letters = [...text];
  if (letters.length <= maxLength) return text;
  // A name such as “[of the] PEO” begins with its history, and its end tells it from the others.
  if (text.startsWith("[")) return `…${letters.slice(1 - maxLength).join("")}`;
  return `${letters.slice(0, maxLength - 1).join("")}…`;
}

/**
 * Whether the displayed machine is drawn as an HMM. An HMM's arc is labelled with the state that it
 * enters, so the drawing omits the arcs' labels.
 */
export const isDrawingHmm = computed(() => {
  // A walkthrough that builds a new machine, such as determinization, draws states that are not the
  // HMM's. `constructionInputs` has a key for each such algorithm.
  const isConstructing =
    workspace.view === "walkthrough" && workspace.algorithm in chainInfo.value.constructionInputs;
  return Boolean(results.model?.isHmm) && chainInfo.value.keepsModelStateIds && !isConstructing;
});

/**
 * The positions that the user gave the model's states, if the displayed machine has the same
 * states.
 */
export const displayedPositions = computed(() =>
  chainInfo.value.keepsModelStateIds ? model.value.positions : undefined,
);

/**
 * Returns the text before an arc's weight: `input:output/`, with `+` first if a transform added the
 * arc. The labels are left out if the arc has none, or if it is an HMM's and its input is not ε.
 * An arc without an output label shows only its input.
 */
export function arcPrefix({ input, output, change }: ArcView, isHmm: boolean): string {
  const addedMark = change === "added" ? "+ " : "";
  if (input === "" || (isHmm && input !== "ε" && output !== "")) return addedMark;
  return `${addedMark}${truncate(input)}${output && `:${truncate(output)}`}/`;
}

/** Returns a state's name, followed by its final weight unless that is 0 or ∞. */
export function stateLabel({ name, finalWeight }: StateView): string {
  const hasWeight = finalWeight !== 0 && Number.isFinite(finalWeight);
  return hasWeight ? `${truncate(name)}/${formatWeight(finalWeight)}` : truncate(name);
}

/** Returns ` +n` for a state with n outgoing arcs that are not drawn. */
export function hiddenArcsLabel({ arcsHidden }: StateView): string {
  return arcsHidden > 0 ? ` +${arcsHidden}` : "";
}

/** Returns a `symbol: weight` line for each listed emission of an HMM state. */
export function emissionLines({ symbols, costs, hasAllSymbols }: Emissions, id: number): string[] {
  const stateCosts = costs.find(([state]) => state === id)?.[1] ?? [];
  const maxLength = hasAllSymbols ? MAX_SYMBOL_LENGTH : MAX_SHORT_SYMBOL_LENGTH;
  return stateCosts.map(
    (cost, i) => `${truncate(symbols[i] ?? "", maxLength)}: ${formatWeight(cost)}`,
  );
}

/**
 * Returns the text under a state's name: its note (such as the subset that it stands for) if it has
 * one, or else its potential v if that is known.
 */
export function noteLabel({ potential, note }: StateView): string {
  if (note !== undefined) return truncate(note, MAX_NOTE_LENGTH);
  return potential === undefined ? "" : `v=${formatShort(potential)}`;
}

/** Returns the label of the start arrow: the initial weight λ, unless that is 0. */
export function initialLabel({ initial }: StateView): string {
  return initial ? `λ=${formatWeight(initial)}` : "";
}
