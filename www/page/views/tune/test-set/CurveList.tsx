// The list of curves in a sweep, which decodes a test set at a range of values of θ, κ or the
// acoustic scale. A curve is one configuration that is swept. Curve A is the selected machine with
// a fixed beam. The user can add curves for other machines, for the pushed machine, and for
// controllers, which adapt θ in each frame.
//
// θ is the beam and κ is max-active. A `SweepPlan` says which parameter is swept, and at which
// values. A curve's summary has a row of results for each value.

import type {
  ControllerKind,
  CurveSummary,
  SweepPlan,
  SweepSummary,
} from "../../../../../js/wasm/tropiscope.js";
import type { TestSetCurve } from "../../../../messages/workspace";
import { formatPercent } from "../../../../wasm/tropiscope.js";
import { pluralize } from "../../../widgets/format.js";
import { IconButton } from "../../../widgets/IconButton";
import { CONTROLLER_TEXTS, suggestedController } from "../../../workspace/pruning";
import { MAX_CURVES } from "../../../workspace/schema";
import { commit, edit, workspace } from "../../../workspace/store";
import { isSwitchedOn } from "../../../workspace/switches";
import { ControllerSettings } from "../ControllerSettings";
import {
  curveLetter,
  curveNames,
  formatSetting,
  nameOfCurve,
  otherMachineIds,
  PARAMETER_SYMBOLS,
  validCurves,
} from "./curves";

/** The configuration of curve A: the selected machine, with no extra pushing and no controller. */
const BASELINE_CURVE: TestSetCurve = { machine: null, push: false, controller: null };

/** The controllers that take the swept θ as their upper limit. The others start from it. */
const CAPPED_CONTROLLERS: ControllerKind[] = ["hold-nu", "keep-mass"];

/** Returns the curves that can be added, by the title of their group in the menu. */
function addableCurves(): Record<string, TestSetCurve[]> {
  const kinds = Object.keys(CONTROLLER_TEXTS) as ControllerKind[];
  const currentController = workspace.controller;
  const existingNames = validCurves().map(nameOfCurve);
  const machines = [
    ...(isSwitchedOn(workspace, "push") ? [] : [{ ...BASELINE_CURVE, push: true }]),
    ...otherMachineIds().map((machine) => ({ ...BASELINE_CURVE, machine })),
  ];
  return {
    "Another machine": machines.filter((curve) => !existingNames.includes(nameOfCurve(curve))),
    "A controller": kinds.map((kind) => ({
      ...BASELINE_CURVE,
      controller: currentController?.kind === kind ? currentController : suggestedController(kind),
    })),
  };
}

/** Shows the menu that adds a curve. Its first option is a prompt, to which it returns. */
function AddCurveMenu() {
  const groups = addableCurves();
  const add = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    const selectedCurve = Object.values(groups).flat()[currentTarget.selectedIndex - 1];
    currentTarget.selectedIndex = 0;
    if (selectedCurve) commit({ curves: [...validCurves(), selectedCurve] });
  };
  return (
    <select aria-label="Add a curve" disabled={validCurves().length >= MAX_CURVES} onChange={add}>
      <option>Add a curve…</option>
      {Object.entries(groups).map(([title, curves]) => (
        <optgroup key={title} label={title}>
          {curves.map(nameOfCurve).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

/** Returns the curve's results at its recommended value, if it has one. */
const recommendedRow = ({ recommendation, rows }: CurveSummary) => rows[recommendation?.row ?? -1];

/**
 * Returns a phrase on a curve's errors and work at its recommended value, with the work compared
 * with that of `baseline`, curve A. A difference under half a percent counts as none. Without a
 * recommended value, the phrase gives the fewest errors at any finite value.
 */
function describeCurve(
  plan: SweepPlan,
  curve: CurveSummary,
  baseline: CurveSummary,
  unit: string,
): string {
  const row = recommendedRow(curve);
  const baselineRow = recommendedRow(baseline);
  const finiteRows = curve.rows.filter(({ value }) => Number.isFinite(value));
  const fewestErrors = pluralize(
    Math.min(...finiteRows.map(({ wordErrors }) => wordErrors)),
    `${unit} error`,
  );
  if (!row)
    return finiteRows.length > 0
      ? `makes at least ${fewestErrors} at every finite ${PARAMETER_SYMBOLS[plan.parameter]} tried`
      : "";
  const outcome = `at ${formatSetting(plan.parameter, row.value)}: ${pluralize(row.wordErrors, `${unit} error`)}, ${row.survivorsPerFrame.toFixed(1)} survivors a frame`;
  if (!baselineRow || curve === baseline || baselineRow.survivors === 0) return outcome;
  const change = row.survivors / baselineRow.survivors - 1;
  if (Math.abs(change) < 0.005) return `${outcome}, the same work as A`;
  return `${outcome}, ${formatPercent(Math.abs(change))} ${change < 0 ? "less" : "more"} work than A`;
}

/** Shows each curve's letter, name and result, with its controller's settings if it has any. */
export function CurveList({ plan, summary }: { plan?: SweepPlan; summary?: SweepSummary }) {
  const curves = validCurves();
  const [baseline] = summary?.curves ?? [];
  return (
    <ul class="curve-list" aria-label="Curves">
      {curveNames().map((name, index) => {
        // Curve A is not stored in the workspace, so `curve` is undefined in the first row.
        const curve = curves[index - 1];
        const curveSummary = summary?.curves[index];
        return (
          <li key={index} class="row">
            <b class={`curve-letter curve-${index}`}>{curveLetter(index)}</b>
            {name}
            <span class="hint">
              {plan &&
                summary &&
                curveSummary &&
                baseline &&
                describeCurve(plan, curveSummary, baseline, summary.unitName)}
            </span>
            {curve?.controller && (
              <details>
                <summary>Settings</summary>
                <ControllerSettings
                  controller={curve.controller}
                  onChange={(controller) =>
                    edit({ curves: curves.with(index - 1, { ...curve, controller }) })
                  }
                />
                <p class="hint">
                  {CAPPED_CONTROLLERS.includes(curve.controller.kind)
                    ? "On this curve, θ is the greatest that it may pick."
                    : "On this curve, it starts from θ."}
                </p>
              </details>
            )}
            {curve ? (
              <IconButton
                icon="close"
                label={`Remove curve ${curveLetter(index)}`}
                onClick={() => commit({ curves: curves.toSpliced(index - 1, 1) })}
              />
            ) : (
              <AddCurveMenu />
            )}
          </li>
        );
      })}
    </ul>
  );
}
