import { useMemo } from "preact/hooks";
import type { FrameView, Reading, SeriesView } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Segments } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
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
      columns={["ν", "ε metric", "Entropy", "Log-volume", "Survivors"]}
      rows={[[...[nu, epsilon, entropy, logVolume].map(shown), survivors]]}
    />
  );
}

function caption(view: SeriesView | undefined, companions: boolean): string {
  const lanes = companions ? [view?.logVolume, view?.entropy] : [view?.nu, view?.epsilon];
  const reasons = [...new Set(lanes.flatMap((series) => series?.reasons ?? []))];
  if (reasons.length > 0) return `Hatched is undefined: ${reasons.join("; or ")}`;
  if (companions) return "The box's true volume, and an entropy that lasts";
  return "ν is the polytope's normalised volume, and the metric ε its normalised entropy";
}

export function MetricsPanel() {
  const [view, { companions }] = [results.series, workspace];
  const figure = useMemo(
    () => view && { metrics: { view, cursor: cursor.value, companions } },
    [view, cursor.value, companions],
  );
  const aside = (
    <>
      <span class="hint">{caption(view, companions)}</span>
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
      <Plot label="The metrics over time" figure={figure} {...timeGestures}>
        {results.frame && <MetricsTable view={results.frame} />}
      </Plot>
    </Panel>
  );
}
