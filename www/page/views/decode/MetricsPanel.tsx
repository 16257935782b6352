// The Metrics panel, which plots two measures of each frame's survivors over time. Let bᵢ be a
// survivor's cost, rᵢ its distance below the pruning threshold, and θ the beam. By default the
// panel plots Theodosis and Maragos's normalised volume ν = −mean(log rᵢ) / log θ and normalised
// entropy ε = mean(bᵢ·exp(−bᵢ)), which is unrelated to the empty label.
//
// The saved flag `companions` selects this project's two alternatives instead: the log-volume
// Σ log rᵢ, and the entropy, which is ε after the probabilities are scaled to sum to 1.
import { useMemo } from "preact/hooks";
import type { FrameView, MetricExplanation } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { SegmentedControl } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { WithTooltip } from "../../widgets/Term";
import { navigate, workspace } from "../../workspace/store";
import { cursor, timeAxisHandlers } from "./cursor";

/** Shows the current frame's metrics as a table, for screen readers. */
function MetricsTable({ frameView: { frame, metrics, survivors } }: { frameView: FrameView }) {
  if (!metrics) return null;
  const { nu, epsilon, entropy, logVolume } = metrics;
  const formatMetric = ({ value, reason }: MetricExplanation) =>
    value === undefined ? `undefined: ${reason}` : formatShort(value);
  return (
    <DataTable
      caption={`Metrics of frame ${frame}`}
      columns={["ν", "ε metric", "Entropy per survivor", "Log-volume", "Survivors"]}
      rows={[[...[nu, epsilon, entropy, logVolume].map(formatMetric), survivors]]}
    />
  );
}

/**
 * Shows buttons that reveal each metric's arithmetic. Pointing at the plot shows the same
 * text, but a keyboard or a touch screen cannot point.
 */
function ArithmeticButtons() {
  const { frame, metrics } = results.frame ?? {};
  const names = workspace.companions
    ? ({ logVolume: "volume", entropy: "entropy" } as const)
    : ({ nu: "ν", epsilon: "ε" } as const);
  return (
    <span class="row hint workings-asked">
      Work out
      {Object.entries(names).map(([field, name]) => {
        const metric = metrics?.[field as keyof typeof metrics];
        const text = metric
          ? `Frame ${frame}: ${metric.formula}\n${metric.meaning}`
          : "Frame 0 is never pruned, so it has no metrics. Step forward.";
        return (
          <WithTooltip key={field} label={`Work out ${name}`} text={text}>
            {name}
          </WithTooltip>
        );
      })}
    </span>
  );
}

function MetricsPlot() {
  const { series } = results;
  const explanations = results.frame?.metrics;
  const { companions } = workspace;
  const figure = useMemo(
    () => series && { metrics: { view: series, explanations, cursor: cursor.value, companions } },
    [series, explanations, cursor.value, companions],
  );
  return (
    <Plot label="The metrics over time" figure={figure} {...timeAxisHandlers}>
      {results.frame && <MetricsTable frameView={results.frame} />}
    </Plot>
  );
}

export function MetricsPanel() {
  const { companions } = workspace;
  // The option "printed" means ν and ε, as Theodosis and Maragos's paper prints them.
  const aside = (
    <>
      <ArithmeticButtons />
      <SegmentedControl
        label="Metrics shown"
        value={companions ? "companions" : "printed"}
        options={{ printed: "ν and ε", companions: "log-volume and entropy" }}
        onChange={(choice) => navigate({ companions: choice === "companions" })}
      />
    </>
  );
  return (
    <Panel id="metrics" title="Metrics" class="metrics-panel" resultName="series" aside={aside}>
      <MetricsPlot />
    </Panel>
  );
}
