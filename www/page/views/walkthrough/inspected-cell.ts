// Tracks the inspected cell: the matrix entry under the pointer or the keyboard focus. The page
// sends the cell's id to the engine's worker as `inspectedCellId`, and the worker replies with the
// arithmetic that produced the entry.

import { computed, effect } from "@preact/signals";
import type { CellId } from "../../../messages/results";
import { isStale, results } from "../../engine/results";
import { viewParameters } from "../../engine/view-parameters";
import { setFocus } from "../../panels/focus";
import { beginWeightEdit, canEdit, type EditTarget } from "../../panels/weight-edits";

/** Returns whether two cell ids are present and equal. */
export function isSameCell(
  a: readonly number[] | null | undefined,
  b: readonly number[] | null | undefined,
): boolean {
  return a != null && a.join() === b?.join();
}

/** Asks the worker for a cell's arithmetic. Null means that no cell is inspected. */
export function inspectCell(cell: CellId | null): void {
  if (!isSameCell(cell, viewParameters.values.inspectedCellId))
    viewParameters.assign({ inspectedCellId: cell });
}

/** The worker's reply for the inspected cell, or null until that reply has arrived. */
export const inspectedCell = computed(() =>
  isSameCell(results.cellExplanation?.cell, viewParameters.values.inspectedCellId)
    ? results.cellExplanation
    : null,
);

// Highlights, in every panel, the states and arcs that the inspected entry was computed from.
effect(() => setFocus(inspectedCell.value?.arithmetic));

/**
 * Opens the weight editor beside `anchor`, if the cell holds a weight that is written in the user's
 * text `editTarget`. The reply's `weightLocation` says which arc or final weight that is. A tap hovers and
 * clicks at once, so this waits for the worker's reply, and gives up if another cell is inspected
 * first.
 */
export function editCell(cell: CellId, anchor: Element, editTarget: EditTarget | undefined): void {
  if (!canEdit(editTarget)) return;
  inspectCell(cell);
  effect(function (this: { dispose(): void }) {
    const reply = inspectedCell.value;
    const isStillInspected = isSameCell(cell, viewParameters.values.inspectedCellId);
    if (reply || !isStillInspected) this.dispose();
    if (isStillInspected && reply?.weightLocation && !isStale("cellExplanation"))
      beginWeightEdit(anchor, editTarget, reply.weightLocation, reply.value);
  });
}
