// The Tune tab's Compare lab (a lab is one of the tab's sub-views). It compares the current
// configuration (the pruning settings, and whether the machine is pushed) with those that the user
// has pinned, which means saved for comparison, and with baselines, which are a range of fixed
// beams θ. Each is measured by its work, in survivors per frame, and by the cost that it loses
// against an unpruned decode. The page's text calls a configuration a run.
//
// A configuration is exact on an input if it loses no cost. It fails if its status is worse than
// the unpruned decode's, for example if it reaches no final state.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { ConfigurationSummary } from "../../../../js/wasm/tropiscope.js";
import type { PinnedConfiguration } from "../../../messages/workspace";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { useSlices } from "../../engine/slices";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { DataTable } from "../../widgets/DataTable";
import { IconButton } from "../../widgets/IconButton";
import { SCROLLABLE } from "../../widgets/keys";
import { Legend } from "../../widgets/Legend";
import { NumberField } from "../../widgets/NumberField";
import { configurationOf, describePinnedConfiguration } from "../../workspace/pruning";
import { commit, navigate, workspace } from "../../workspace/store";
import { setSwitch } from "../../workspace/switches";

/** The results of one fixed θ on the unpushed machine. */
type Baseline = ConfigurationSummary & { theta: number };

/** Mean costs that differ by no more than this count as equal. */
const COST_TOLERANCE = 1e-9;

/** Returns the label of a row: ★ for the current configuration, and A, B, … for the pinned ones. */
const rowLabel = (index: number) =>
  index === 0 ? "★" : String.fromCharCode("A".charCodeAt(0) + index - 1);

/**
 * Returns a configuration's point in the plot of work against cost lost. A configuration that fails
 * on any input has no comparable mean, so its cost lost is plotted as infinite.
 */
const tradeoffPoint = ({ survivors, costLost, failed }: ConfigurationSummary): [number, number] => [
  survivors,
  failed > 0 ? Number.POSITIVE_INFINITY : costLost,
];

/**
 * Describes a configuration's work relative to the cheapest fixed θ that is at least as accurate.
 * Such a θ is exact at least as often, fails no more often, and loses no more cost.
 */
function describeAgainstBaseline(summary: ConfigurationSummary, baselines: Baseline[]): string {
  const asAccurate = baselines.filter(
    (baseline) =>
      baseline.exact >= summary.exact &&
      baseline.failed <= summary.failed &&
      baseline.costLost <= summary.costLost + COST_TOLERANCE,
  );
  const cheapest = asAccurate.toSorted((a, b) => a.survivors - b.survivors)[0];
  if (!cheapest) return "better than any tried";
  const percentChange = Math.round(100 * (summary.survivors / cheapest.survivors - 1));
  const work =
    percentChange === 0 || Number.isNaN(percentChange)
      ? "the same work as"
      : `${Math.abs(percentChange)}% ${percentChange < 0 ? "less" : "more"} work than`;
  return `${work} θ = ${formatShort(cheapest.theta)}`;
}

/** Makes a pinned configuration the current one. */
function applyPin({ push, ...pruning }: PinnedConfiguration): void {
  commit({ ...pruning, ...setSwitch(workspace, "push", { enabled: push }) });
}

/** Shows the field for the number of inputs. Only sampled input can supply more than one. */
function InputCountField() {
  if (workspace.inputMode !== "sampled")
    return <span class="hint">On this one input. Choose Sampled input to compare over many.</span>;
  return (
    <span class="row hint">
      Over
      <NumberField
        label="Number of inputs"
        value={workspace.trials}
        range="a whole number from 1 to 1,000"
        accepts={(n) => Number.isInteger(n) && n >= 1 && n <= 1000}
        onChange={(trials) => navigate({ trials })}
      />
      inputs, from seed {workspace.sampling.seed} on
    </span>
  );
}

/** Shows a table of the configurations, and a plot of them over the curve of fixed θs. */
export function CompareLab() {
  const measurements = results.configurationResults;
  const isStopped = useSignal(false);
  // The engine decodes in short time slices, which are requested until it finishes or is stopped.
  useSlices(measurements, !isStopped.value);
  const { pins } = workspace;
  // `summaries` has the current configuration and then the pinned ones.
  const { runs: summaries = [], fixed: baselines = [] } = measurements ?? {};
  const figure = useMemo(
    () =>
      measurements && {
        tradeoff: {
          fixed: baselines.map(tradeoffPoint),
          runs: summaries.map((summary, index): [string, [number, number]] => [
            rowLabel(index),
            tradeoffPoint(summary),
          ]),
        },
      },
    [measurements],
  );
  const rows = [configurationOf(workspace), ...pins].map((configuration, index) => {
    // Just after a pin is added or removed, the results still belong to the old rows.
    const summary = summaries.length === pins.length + 1 ? summaries[index] : undefined;
    const actions = index > 0 && (
      <span class="button-row">
        <button
          type="button"
          aria-label={`Use run ${rowLabel(index)}`}
          onClick={() => applyPin(configuration)}
        >
          Use
        </button>
        <IconButton
          icon="close"
          label={`Unpin run ${rowLabel(index)}`}
          onClick={() => commit({ pins: pins.toSpliced(index - 1, 1) })}
        />
      </span>
    );
    const name = `${rowLabel(index)} ${index === 0 ? "Now: " : ""}${describePinnedConfiguration(configuration)}`;
    if (!summary) return [name];
    const costLostText = [
      Number.isFinite(summary.costLost) && formatShort(summary.costLost),
      summary.failed > 0 && `fails on ${summary.failed}`,
    ]
      .filter(Boolean)
      .join("; ");
    return [
      name,
      `${summary.exact} of ${summary.inputs}`,
      costLostText,
      formatShort(summary.survivors),
      formatShort(summary.arcs),
      describeAgainstBaseline(summary, baselines),
      actions,
    ];
  });
  // The legend's keys name styles: the best path's line (`leader`) and a survivor's dot.
  return (
    <div class="compare-lab">
      <Panel
        id="runs"
        title="Runs"
        class="column-panel"
        resultName="configurationResults"
        aside={<InputCountField />}
      >
        <div class="scrolls" {...SCROLLABLE}>
          <DataTable
            caption="Runs compared"
            columns={[
              "Run",
              "Exact",
              "Cost lost",
              "Survivors a frame",
              "Arcs a frame",
              "Against a fixed θ as good",
              "Pin",
            ]}
            rows={rows}
          />
        </div>
        {pins.length === 0 && (
          <p class="hint">Pin this run, change the beam or the controller, and pin that one too.</p>
        )}
        {measurements && !measurements.isFinished && (
          <p class="progress">
            <progress
              aria-label="Inputs decoded"
              value={baselines[0]?.inputs ?? 0}
              max={measurements.inputs}
            />
            <button
              type="button"
              onClick={() => {
                isStopped.value = !isStopped.value;
              }}
            >
              {isStopped.value ? "Go on" : "Stop"}
            </button>
          </p>
        )}
      </Panel>
      <Panel
        id="tradeoff"
        title="Work against cost lost"
        class="plane-panel"
        resultName="configurationResults"
        aside={
          <Legend
            items={{
              leader: `fixed θ from 0 to ${formatShort(baselines.at(-1)?.theta ?? 0)}, unpushed`,
              survivor: "a run: lower and further left is better",
            }}
          />
        }
      >
        <Plot label="The runs over the curve of fixed θ" figure={figure}>
          <DataTable
            caption="Fixed θ"
            columns={["θ", "Exact", "Cost lost", "Survivors a frame"]}
            rows={baselines.map(({ theta, exact, costLost, survivors }) => [
              formatShort(theta),
              exact,
              formatShort(costLost),
              formatShort(survivors),
            ])}
          />
        </Plot>
      </Panel>
    </div>
  );
}
