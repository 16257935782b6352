// Helpers for the curves of a sweep, which decodes a test set at a range of values of one
// parameter. A curve is one configuration that is swept: a machine, perhaps pushed, perhaps with a
// controller that adapts θ. The first curve, A, is always the selected machine, and
// `workspace.curves` holds the others. A `SweepPlan` names the swept parameter and its values.

import type { SweepParameter, SweepPlan, SweepSummary } from "../../../../../js/wasm/tropiscope.js";
import type { TestSetCurve, Workspace } from "../../../../messages/workspace";
import { formatNumber } from "../../../widgets/format";
import { nameOf } from "../../../workspace/chain";
import { analyseChain, decodableIdOf } from "../../../workspace/chain-info.js";
import { CONTROLLER_TEXTS } from "../../../workspace/pruning";
import { workspace } from "../../../workspace/store";
import { describeShownMachine, isSimpleChain } from "../../../workspace/switches";

/** The symbol that is displayed for each parameter that can be swept. */
export const PARAMETER_SYMBOLS: Record<SweepParameter, string> = {
  theta: "θ",
  kappa: "κ",
  scale: "scale",
};

/** Formats a parameter with its value, such as "θ = 8". */
export function formatSetting(parameter: SweepParameter, value: number): string {
  return `${PARAMETER_SYMBOLS[parameter]} = ${formatNumber(value)}`;
}

/**
 * Returns the ids of the unselected machines and steps that can decode the scores, either alone or
 * with a topology composed on their left.
 */
export function otherMachineIds(): string[] {
  // If an inner part such as L ∘ G is selected, the whole decoding graph counts as selected.
  const shown = decodableIdOf(workspace);
  const { tableRows } = analyseChain({
    machines: workspace.machines,
    steps: workspace.steps,
    shown,
  });
  return tableRows
    .filter(({ id, readsInput, leftOperandId }) => id !== shown && (readsInput || leftOperandId))
    .map(({ id }) => id);
}

/** Returns the workspace's curves, except those whose machine has been removed or is selected. */
export function validCurves(): TestSetCurve[] {
  const others = otherMachineIds();
  return workspace.curves.filter(({ machine }) => machine === null || others.includes(machine));
}

export function nameOfCurve({ machine, push, controller }: TestSetCurve): string {
  const parts = [
    machine && nameOf(workspace, machine),
    push && "Pushed",
    controller && CONTROLLER_TEXTS[controller.kind].name,
  ];
  return parts.filter(Boolean).join(", ");
}

/** Returns the display names of all curves, starting with curve A. */
export function curveNames(): string[] {
  // A lone machine, perhaps with ε-removal or pushing, is called “The original machine” or “The
  // transformed machine”.
  const first = isSimpleChain(workspace)
    ? describeShownMachine(workspace).replace("the", "The")
    : nameOf(workspace, decodableIdOf(workspace));
  return [first, ...validCurves().map(nameOfCurve)];
}

/** Returns the letter of the curve with this index: A for 0, B for 1, and so on. */
export const curveLetter = (curve: number): string =>
  String.fromCharCode("A".charCodeAt(0) + curve);

/**
 * Returns the index of the smallest swept value that is at least the workspace's own value, or the
 * last index if there is none.
 */
export function currentValueIndex({ parameter, values }: SweepPlan): number {
  const index = values.findIndex(
    (value) => value >= (workspace[parameter] ?? Number.POSITIVE_INFINITY),
  );
  return index < 0 ? values.length - 1 : index;
}

/**
 * Returns the workspace change that makes a single decode match curve A at this value. The
 * workspace stores ∞ as null. Curve A has one θ for all frames, so any controller or per-frame
 * schedule is cleared.
 */
export function settingsAt({ parameter }: SweepPlan, value: number): Partial<Workspace> {
  const hasOverrides = workspace.controller !== null || workspace.schedule.length > 0;
  return {
    [parameter]: Number.isFinite(value) ? value : null,
    ...(hasOverrides && { controller: null, schedule: [] }),
  };
}

/** Returns the unit in which a sweep counts errors, for a sentence and for the start of a title. */
export function unitNames(summary?: SweepSummary): { unit: string; Unit: string } {
  const unit = summary?.unitName ?? "word";
  return { unit, Unit: unit.charAt(0).toUpperCase() + unit.slice(1) };
}
