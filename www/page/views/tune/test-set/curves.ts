// Helpers for the curves of a sweep, which decodes a test set at a range of values of one
// parameter. A curve is one configuration that is swept: a machine, perhaps pushed, perhaps with a
// controller that adapts θ. The first curve, A, is always the selected machine, and
// `workspace.curves` holds the others.

import type { SweepParameter, SweepPlan } from "../../../../../js/wasm/tropiscope.js";
import type { SetCurve, Workspace } from "../../../../messages/workspace";
import { spell } from "../../../widgets/NumberField";
import { ancestryOf, wholeOf } from "../../../workspace/ancestry";
import { nameOf } from "../../../workspace/chain";
import { CONTROLLER_WORDS } from "../../../workspace/pruning";
import { workspace } from "../../../workspace/store";
import { isSimple, shownInWords } from "../../../workspace/switches";

/** The symbol that is displayed for each parameter that can be swept. */
export const PARAMETER_SYMBOLS: Record<SweepParameter, string> = {
  theta: "θ",
  kappa: "κ",
  scale: "scale",
};

/** Formats a parameter with its value, such as "θ = 8". */
export function formatSetting(parameter: SweepParameter, value: number): string {
  return `${PARAMETER_SYMBOLS[parameter]} = ${spell(value)}`;
}

/**
 * Returns the ids of the unselected machines and steps that can decode the scores, either alone or
 * with a topology composed on their left.
 */
export function otherMachineIds(): string[] {
  const shown = wholeOf(workspace);
  const { tableRows } = ancestryOf({ machines: workspace.machines, steps: workspace.steps, shown });
  return tableRows
    .filter(({ id, readsInput, frontId }) => id !== shown && (readsInput || frontId))
    .map(({ id }) => id);
}

/** Returns the workspace's curves, except those whose machine has been removed or is selected. */
export function validCurves(): SetCurve[] {
  const others = otherMachineIds();
  return workspace.curves.filter(({ machine }) => machine === null || others.includes(machine));
}

export function nameOfCurve({ machine, push, controller }: SetCurve): string {
  const parts = [
    machine && nameOf(workspace, machine),
    push && "Pushed",
    controller && CONTROLLER_WORDS[controller.kind].name,
  ];
  return parts.filter(Boolean).join(", ");
}

/** Returns the display names of all curves, starting with curve A. */
export function curveNames(): string[] {
  const first = isSimple(workspace)
    ? shownInWords(workspace).replace("the", "The")
    : nameOf(workspace, wholeOf(workspace));
  return [first, ...validCurves().map(nameOfCurve)];
}

/** Returns the letter of the curve with this index: A for 0, B for 1, and so on. */
export const curveLetter = (curve: number): string => String.fromCharCode(65 + curve);

/**
 * Returns the index of the smallest swept value that is at least the workspace's own value, or the
 * last index if there is none.
 */
export function nearestValueIndex({ varied, values }: SweepPlan): number {
  const index = values.findIndex(
    (value) => value >= (workspace[varied] ?? Number.POSITIVE_INFINITY),
  );
  return index < 0 ? values.length - 1 : index;
}

/** Returns the workspace change that makes a single decode match curve A at this value. */
export function settingsAt({ varied }: SweepPlan, value: number): Partial<Workspace> {
  const hasOverrides = workspace.controller !== null || workspace.schedule.length > 0;
  return {
    [varied]: Number.isFinite(value) ? value : null,
    ...(hasOverrides && { controller: null, schedule: [] }),
  };
}
