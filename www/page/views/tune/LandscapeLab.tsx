// The Tune tab's "Every beam at once" lab (a lab is one of the tab's sub-views). It plots the
// landscape: the decode's cost and work as step functions of the beam θ or of max-active κ, with
// one curve for the original machine and one for the pushed machine. The engine finds the steps
// within a budget of work, and only samples the range that the budget does not cover. The safe θ or
// κ is the value from which every larger one keeps the best path.

import { useEffect, useMemo } from "preact/hooks";
import { LANDSCAPE_BUDGET } from "../../../../js/generated/catalogue.js";
import type { LandscapeCurve } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { isStale, results } from "../../engine/results";
import { useSlices } from "../../engine/slices";
import { viewParameters } from "../../engine/view-parameters.js";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { SegmentedControl } from "../../widgets/Choice";
import { clamp } from "../../widgets/clamp";
import { DataTable } from "../../widgets/DataTable";
import { pluralize } from "../../widgets/format.js";
import { Legend } from "../../widgets/Legend";
import { edit, navigate, workspace } from "../../workspace/store";
import { isSwitchedOn } from "../../workspace/switches";
import { roundToHundredths } from "./schedule";

/** The most rows for one curve in the table that screen readers get in place of the plot. */
const MAX_ROWS = 40;
/** The number of presses of an arrow key that take θ across its whole axis. */
const KEY_STEPS_PER_AXIS = 50;

/** Returns a table row for each parameter value at which the curve's cost changes. */
function costRows({ name, view }: LandscapeCurve): string[][] {
  const changes = view.segments.filter(
    (segment, index) => segment.costLost !== view.segments[index - 1]?.costLost,
  );
  return changes
    .slice(0, MAX_ROWS)
    .map(({ from, costLost }) => [
      name,
      formatShort(from),
      Number.isFinite(costLost) ? formatShort(view.bestCost + costLost) : "fails",
    ]);
}

/** Returns a sentence that says how many steps were found, and which ranges are only sampled. */
function describeCoverage(curves: LandscapeCurve[], symbol: string): string {
  const sampledRanges = curves.flatMap(({ name, view }) =>
    view.sampled
      ? [`from ${symbol} = ${view.sampled.map(formatShort).join(" to ")} for the ${name} machine`]
      : [],
  );
  const steps = pluralize(
    curves.reduce((sum, { view }) => sum + view.numPlateaus, 0),
    "step",
  );
  if (sampledRanges.length === 0) return `All ${steps} were found, so nothing here is sampled.`;
  return `${steps} so far. Hatched parts are only sampled, and may hide more: ${sampledRanges.join(", and ")}.`;
}

/** Returns a sentence that says how weight pushing changes the safe value of the parameter. */
function describePushing([original, pushed]: LandscapeCurve[], symbol: string): string {
  if (!original || !pushed) return "A negative cycle rules out pushing.";
  const [before, after] = [
    formatShort(original.view.safeValue),
    formatShort(pushed.view.safeValue),
  ];
  if (before === after) return `Pushing leaves the safe ${symbol} at ${before}.`;
  return `Pushing ${pushed.view.safeValue < original.view.safeValue ? "lowers" : "raises"} the safe ${symbol} from ${before} to ${after}.`;
}

/** Returns a sentence that says from which parameter value the decode outputs the right words. */
function describeRightWords(curve: LandscapeCurve | undefined, symbol: string): string {
  if (!curve) return "";
  const expected =
    !isStale("transcript") && results.transcript?.pairs ? "the transcript's" : "the best path's";
  const from = curve.view.wordsRightFrom;
  if (from === undefined) return `The widest beam found does not give ${expected} words.`;
  return `The words are ${expected} from ${symbol} = ${formatShort(from)} up.`;
}

/** Shows the landscape, a summary, and the search's progress. A click sets θ or κ. */
export function LandscapeLab() {
  const { knob: parameter, countArcs, machines, shown } = workspace;
  const isPushed = isSwitchedOn(workspace, "push");
  const landscape = results.landscape;
  const curves = landscape?.curves ?? [];
  const symbol = parameter === "theta" ? "θ" : "κ";
  const current = workspace[parameter] ?? Number.POSITIVE_INFINITY;
  // The other of θ and κ keeps this value along the curves. Null means that it is unlimited.
  const fixedValue = parameter === "theta" ? workspace.kappa : workspace.theta;
  const figure = useMemo(
    () => landscape && { landscape: { curves, parameter: symbol, current, countArcs } },
    [landscape, current, countArcs],
  );
  // The engine searches in short time slices, which are requested until the budget is spent or
  // every step is found.
  useSlices(landscape);
  // Each new landscape starts with the default budget, even after Stop or "Fill in more".
  useEffect(
    () => viewParameters.assign({ landscapeBudget: LANDSCAPE_BUDGET }),
    [parameter, machines, shown, fixedValue],
  );

  const maxValue = curves[0]?.view.end ?? 1;
  const setParameter = (value: number) => {
    const clamped = clamp(value, 0, maxValue);
    edit({
      // A controller (a rule that adapts θ) or a per-frame schedule would override the new value.
      controller: null,
      schedule: [],
      [parameter]:
        parameter === "theta" ? roundToHundredths(clamped) : Math.max(1, Math.floor(clamped)),
    });
  };
  const budgetSpent = Math.max(0, ...curves.map(({ view }) => view.workDone));
  // In the legend, `leader` names the style of the best path, which the original's curve shares.
  const aside = (
    <>
      <SegmentedControl
        label="What varies"
        value={parameter}
        options={{ theta: "θ", kappa: "κ" }}
        onChange={(knob) => navigate({ knob })}
      />
      <SegmentedControl
        label="Work"
        value={countArcs ? "arcs" : "survivors"}
        options={{ survivors: "survivors", arcs: "arcs followed" }}
        onChange={(work) => navigate({ countArcs: work === "arcs" })}
      />
      <span class="hint">
        Click to set {symbol}
        {fixedValue !== null &&
          `; ${parameter === "theta" ? "κ" : "θ"} stays at ${formatShort(fixedValue)}, so the safe ${symbol} may not be enough`}
      </span>
      <Legend
        items={{
          leader: isPushed ? "original" : "original (in use)",
          pushed: isPushed ? "pushed (in use)" : "pushed",
        }}
      />
    </>
  );
  return (
    <>
      <Panel
        id="landscape"
        title="The landscape"
        class="plane-panel"
        resultName="landscape"
        aside={aside}
      >
        <Plot
          class="pickable"
          label={`Cost and work against ${symbol}`}
          figure={figure}
          onPick={({ x }) => x !== undefined && setParameter(x)}
          onDrag={({ x }) => x !== undefined && setParameter(x)}
          onArrow={(right) =>
            setParameter(
              Math.min(current, maxValue) +
                right * (parameter === "theta" ? maxValue / KEY_STEPS_PER_AXIS : 1),
            )
          }
        >
          <DataTable
            caption="Steps of the cost"
            columns={["Machine", `From ${symbol}`, "Cost"]}
            rows={curves.flatMap(costRows)}
          />
        </Plot>
      </Panel>
      <div class="transport">
        <p class="sentence">
          {landscape &&
            `${describePushing(curves, symbol)} ${describeRightWords(curves[isPushed ? 1 : 0], symbol)} ${describeCoverage(curves, symbol)}`}
        </p>
        {landscape && !landscape.isFinished && (
          <p class="progress">
            <progress
              aria-label="Share of the budget spent"
              value={budgetSpent}
              max={viewParameters.values.landscapeBudget}
            />
            <button type="button" onClick={() => viewParameters.assign({ landscapeBudget: 0 })}>
              Stop
            </button>
          </p>
        )}
        {landscape?.isFinished && curves.some(({ view }) => view.sampled) && (
          <p>
            <button
              type="button"
              onClick={() =>
                viewParameters.assign({ landscapeBudget: budgetSpent + LANDSCAPE_BUDGET })
              }
            >
              Fill in more
            </button>
          </p>
        )}
      </div>
    </>
  );
}
