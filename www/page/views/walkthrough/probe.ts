// The matrix cell that is pointed at. The worker answers with its arithmetic.

import { computed, effect } from "@preact/signals";
import type { CellId } from "../../../messages/results";
import { isStale, results } from "../../engine/results";
import { viewport } from "../../engine/viewport";
import { pointAt } from "../../panels/focus";
import { beginWeightEdit, canEdit, type Editable } from "../../panels/weight-edits";

export function isSameCell(
  a: readonly number[] | null | undefined,
  b: readonly number[] | null | undefined,
): boolean {
  return a != null && a.join() === b?.join();
}

export function probe(cell: CellId | null): void {
  if (!isSameCell(cell, viewport.values.probe)) viewport.assign({ probe: cell });
}

/** The answer, once it is for the cell now pointed at. */
export const probed = computed(() =>
  isSameCell(results.probed?.cell, viewport.values.probe) ? results.probed : null,
);

effect(() => pointAt(probed.value?.arithmetic));

/** A tap points and presses at once, so the answer may still be on its way. */
export function editCell(cell: CellId, opener: Element, source: Editable | undefined): void {
  if (!canEdit(source)) return;
  probe(cell);
  effect(function (this: { dispose(): void }) {
    const [answer, isWanted] = [probed.value, isSameCell(cell, viewport.values.probe)];
    if (answer || !isWanted) this.dispose();
    if (isWanted && answer?.site && !isStale("probed"))
      beginWeightEdit(opener, source, answer.site, answer.value);
  });
}
