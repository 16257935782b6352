import type {
  ControllerKind,
  CurveSummary,
  SweepPlan,
  SweepSummary,
} from "../../../../../js/wasm/tropiscope.js";
import type { SetCurve } from "../../../../messages/workspace";
import { percent } from "../../../../wasm/tropiscope.js";
import { IconButton } from "../../../widgets/IconButton";
import { spell } from "../../../widgets/NumberField";
import { counted } from "../../../widgets/words";
import { CONTROLLER_WORDS, controllerOf } from "../../../workspace/pruning";
import { MOST_CURVES } from "../../../workspace/schema";
import { commit, edit, workspace } from "../../../workspace/store";
import { isSwitchedOn } from "../../../workspace/switches";
import { ControllerSettings } from "../ControllerSettings";
import { curveNames, LETTERS, letterOf, liveCurves, nameOfCurve, otherMachines } from "./curves";

const PLAIN: SetCurve = { machine: null, push: false, controller: null };

function offers(): Record<string, SetCurve[]> {
  const kinds = Object.keys(CONTROLLER_WORDS) as ControllerKind[];
  const own = workspace.controller;
  const taken = liveCurves().map(nameOfCurve);
  const machines = [
    ...(isSwitchedOn(workspace, "push") ? [] : [{ ...PLAIN, push: true }]),
    ...otherMachines().map((machine) => ({ ...PLAIN, machine })),
  ];
  return {
    "Another machine": machines.filter((curve) => !taken.includes(nameOfCurve(curve))),
    "A controller": kinds.map((kind) => ({
      ...PLAIN,
      controller: own?.kind === kind ? own : controllerOf(kind),
    })),
  };
}

function AddCurve() {
  const groups = offers();
  const add = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    const chosen = Object.values(groups).flat()[currentTarget.selectedIndex - 1];
    currentTarget.selectedIndex = 0;
    if (chosen) commit({ curves: [...liveCurves(), chosen] });
  };
  return (
    <select aria-label="Add a curve" disabled={liveCurves().length >= MOST_CURVES} onChange={add}>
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

const chosenRow = ({ recommendation, rows }: CurveSummary) => rows[recommendation?.row ?? -1];

/** What the same rule picks for a curve, and its work there against the first curve's. */
function verdict(plan: SweepPlan, curve: CurveSummary, first: CurveSummary): string {
  const [own, other] = [chosenRow(curve), chosenRow(first)];
  const tried = curve.rows.filter(({ value }) => Number.isFinite(value));
  const fewest = counted(Math.min(...tried.map(({ wordErrors }) => wordErrors)), "word error");
  if (!own)
    return tried.length > 0
      ? `makes at least ${fewest} at every ${LETTERS[plan.varied]} tried`
      : "";
  const outcome = `at ${LETTERS[plan.varied]} = ${spell(own.value)}: ${counted(own.wordErrors, "word error")}, ${own.survivorsPerFrame.toFixed(1)} survivors a frame`;
  if (!other || curve === first || other.survivors === 0) return outcome;
  const change = own.survivors / other.survivors - 1;
  if (Math.abs(change) < 0.005) return `${outcome}, the same work as A`;
  return `${outcome}, ${percent(Math.abs(change))} ${change < 0 ? "less" : "more"} work than A`;
}

export function CurveList({ plan, summary }: { plan?: SweepPlan; summary?: SweepSummary }) {
  const curves = liveCurves();
  const [first] = summary?.curves ?? [];
  return (
    <ul class="curve-list" aria-label="Curves">
      {curveNames().map((name, index) => {
        const [curve, found] = [curves[index - 1], summary?.curves[index]];
        return (
          <li key={index} class="row">
            <b class={`curve-letter curve-${index}`}>{letterOf(index)}</b>
            {name}
            <span class="hint">{plan && found && first && verdict(plan, found, first)}</span>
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
                  {["hold-nu", "keep-mass"].includes(curve.controller.kind)
                    ? "On this curve, θ is the greatest that it may pick."
                    : "On this curve, it starts from θ."}
                </p>
              </details>
            )}
            {curve ? (
              <IconButton
                icon="close"
                label={`Remove curve ${letterOf(index)}`}
                onClick={() => commit({ curves: curves.toSpliced(index - 1, 1) })}
              />
            ) : (
              <AddCurve />
            )}
          </li>
        );
      })}
    </ul>
  );
}
