// The curves of the test-set lab, and the values along them.
import type { SweepPlan, Varied } from "../../../../../js/wasm/tropiscope.js";
import type { SetCurve, Workspace } from "../../../../messages/workspace";
import { ancestryOf, wholeOf } from "../../../workspace/ancestry";
import { nameOf } from "../../../workspace/chain";
import { CONTROLLER_WORDS } from "../../../workspace/pruning";
import { workspace } from "../../../workspace/store";
import { isSimple, shownInWords } from "../../../workspace/switches";

export const LETTERS: Record<Varied, string> = { theta: "θ", kappa: "κ", scale: "scale" };

/** The ids of the other machines and steps that can decode the scores, alone or behind a topology. */
export function otherMachines(): string[] {
  const shown = wholeOf(workspace);
  const { tableRows } = ancestryOf({ machines: workspace.machines, steps: workspace.steps, shown });
  return tableRows
    .filter(({ id, readsInput, frontId }) => id !== shown && (readsInput || frontId))
    .map(({ id }) => id);
}

/** Without those whose machine has gone, or is now the one on show. */
export function liveCurves(): SetCurve[] {
  const others = otherMachines();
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

/** The first is the machine on show, with one θ for all frames. */
export function curveNames(): string[] {
  const first = isSimple(workspace)
    ? shownInWords(workspace).replace("the", "The")
    : nameOf(workspace, wholeOf(workspace));
  return [first, ...liveCurves().map(nameOfCurve)];
}

export const letterOf = (curve: number): string => String.fromCharCode(65 + curve);

/** The place of the least value tried that is no less than the workspace's own, or else of the last. */
export function nearestValue({ varied, values }: SweepPlan): number {
  const place = values.findIndex(
    (value) => value >= (workspace[varied] ?? Number.POSITIVE_INFINITY),
  );
  return place < 0 ? values.length - 1 : place;
}

/** The fields that make one utterance decode as the first curve did at this value. */
export function settingsAt({ varied }: SweepPlan, value: number): Partial<Workspace> {
  const isPlain = workspace.controller === null && workspace.schedule.length === 0;
  return {
    [varied]: Number.isFinite(value) ? value : null,
    ...(!isPlain && { controller: null, schedule: [] }),
  };
}
