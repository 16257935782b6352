import { useMemo } from "preact/hooks";
import type { FrameView, Reading } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Segments } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Explained } from "../../widgets/Term";
import { navigate, workspace } from "../../workspace/store";
import { cursor, timeGestures } from "./cursor";

function MetricsTable({ view: { frame, metrics, survivors } }: { view: FrameView }) {
  if (!metrics) return null;
  const { nu, epsilon, entropy, logVolume } = metrics;
  const shown = ({ value, reason }: Reading) =>
    value === undefined ? `undefined: ${reason}` : short(value);
  return (
    <DataTable
      caption={`Metrics of frame ${frame}`}
      columns={["ν", "ε metric", "Entropy per survivor", "Log-volume", "Survivors"]}
      rows={[[...[nu, epsilon, entropy, logVolume].map(shown), survivors]]}
    />
  );
}

/** What pointing at a lane says, for the keyboard and for touch. */
function Workings() {
  const { frame, metrics } = results.frame ?? {};
  const names = workspace.companions
    ? ({ logVolume: "volume", entropy: "entropy" } as const)
    : ({ nu: "ν", epsilon: "ε" } as const);
  return (
    <span class="row hint workings-asked">
      Work out
      {Object.entries(names).map(([field, name]) => {
        const reading = metrics?.[field as keyof typeof metrics];
        const text = reading
          ? `Frame ${frame}: ${reading.working}\n${reading.meaning}`
          : "Frame 0 is never pruned, so it has no metrics. Step forward.";
        return (
          <Explained key={field} label={`Work out ${name}`} text={text}>
            {name}
          </Explained>
        );
      })}
    </span>
  );
}

function MetricsPlot() {
  const [view, readings, { companions }] = [results.series, results.frame?.metrics, workspace];
  const figure = useMemo(
    () => view && { metrics: { view, readings, cursor: cursor.value, companions } },
    [view, readings, cursor.value, companions],
  );
  return (
    <Plot label="The metrics over time" figure={figure} {...timeGestures}>
      {results.frame && <MetricsTable view={results.frame} />}
    </Plot>
  );
}

export function MetricsPanel() {
  const { companions } = workspace;
  const aside = (
    <>
      <Workings />
      <Segments
        label="Metrics shown"
        value={companions ? "companions" : "printed"}
        options={{ printed: "ν and ε", companions: "log-volume and entropy" }}
        onChange={(choice) => navigate({ companions: choice === "companions" })}
      />
    </>
  );
  return (
    <Panel id="metrics" title="Metrics" class="metrics-panel" shows="series" aside={aside}>
      <MetricsPlot />
    </Panel>
  );
}
