// Editing a weight by clicking on it in a graph or a matrix. This file tracks the edit in progress
// and writes the new weight into the text that it came from. `WeightEditor.tsx` shows the form.
import { computed, signal } from "@preact/signals";
import type { WeightLocation } from "../../../js/wasm/tropiscope.js";
import type { Source } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isMachineBehind, isStale } from "../engine/results";
import { type Chain, changeModel, isTransformed } from "../workspace/chain";
import { commit, model, workspace } from "../workspace/store";

/**
 * The text that holds a weight: that of the model (the machine that the user wrote), or that of the
 * Algebra view's matrix.
 */
export type EditTarget = "model" | "matrix";

export interface WeightEdit {
  /**
   * The element that was clicked. The form appears beside it, and returns the keyboard focus to it.
   */
  opener: Element;
  target: EditTarget;
  /** The text when the edit began. `weightLocation` is only valid for this version of the text. */
  source: Source;
  /** The arc, matrix cell or final state whose weight is edited. */
  weightLocation: WeightLocation;
  weight: number;
}

const lastEdit = signal<WeightEdit | null>(null);

function sourceOf(target: EditTarget): Source {
  return target === "model" ? model.value.source : workspace.matrix;
}

/** The edit in progress, or `null` if there is none or its text has changed since it began. */
export const weightEdit = computed(() => {
  const edit = lastEdit.value;
  return edit && edit.source === sourceOf(edit.target) ? edit : null;
});

/**
 * Returns "model" if the displayed machine is the model itself. If the chain of operations has
 * transformed it, its weights are computed and there is no text to edit.
 */
export function editTargetIfUntransformed(chain: Chain = workspace): EditTarget | undefined {
  return isTransformed(chain) ? undefined : "model";
}

/**
 * Returns whether the target is text with weights in it. A binary file is not, and nor is a list
 * (of words, say) that a machine is built from.
 */
export function canEdit(target: EditTarget | undefined): target is EditTarget {
  if (target === "model" && model.value.kind !== "machine") return false;
  return target !== undefined && typeof sourceOf(target).content === "string";
}

/**
 * Opens the form for a weight, unless the graph or matrix that was clicked is older than the text.
 */
export function beginWeightEdit(
  opener: Element,
  target: EditTarget,
  weightLocation: WeightLocation,
  weight: number,
): void {
  if (isMachineBehind.peek() || (target === "model" && isStale("model"))) return;
  lastEdit.value = { opener, target, source: sourceOf(target), weightLocation, weight };
}

export function endWeightEdit(): void {
  lastEdit.value = null;
}

/** Has the engine write the weight into the text, and stores the result as one undoable change. */
export async function setWeight(
  { target, source, weightLocation }: WeightEdit,
  weight: number,
): Promise<void> {
  const content = await runTask("changeWeight", { target, weightLocation, weight });
  // If the user has typed something meanwhile, that change is newer and takes priority.
  if (sourceOf(target) !== source) return;
  const newSource = { ...source, content };
  commit(
    target === "model" ? changeModel(workspace, { source: newSource }) : { matrix: newSource },
  );
}
