// Powers, closures and eigenvectors: each is one equation beside the graph.
import { useMemo } from "preact/hooks";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import type { Editable } from "../../panels/weight-edits";
import { Select } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Divider } from "../../widgets/Divider";
import { Legend } from "../../widgets/Legend";
import { counted } from "../../widgets/words";
import { navigate, workspace } from "../../workspace/store";
import { EquationPanel } from "../walkthrough/EquationPanel";
import { SceneGraph } from "../walkthrough/SceneGraph";

const HIGHEST_POWER = 16;

function SpectrumPanel() {
  const view = results.spectrum;
  const mean = view?.means[results.scene?.index ?? 0];
  const figure = useMemo(() => view && { spectrum: { view, mean } }, [view, mean]);
  const leftOut = view?.statesLeftOut ? `; ${counted(view.statesLeftOut, "state")} left out` : "";
  return (
    <Panel
      id="spectrum"
      title="The long-run cost of a frame"
      class="spectrum-panel"
      shows="spectrum"
      aside={<span class="hint">a line for each pair of states{leftOut}</span>}
    >
      <Plot label="The entries of the powers, per arc" figure={figure}>
        <DataTable
          caption="Cost per arc at the highest power"
          columns={["From", "To", "Cost per arc"]}
          rows={
            view?.entries.map(({ from, to, perArc }) => [
              from[1],
              to[1],
              short(perArc.findLast(Number.isFinite) ?? Number.POSITIVE_INFINITY),
            ]) ?? []
          }
        />
      </Plot>
    </Panel>
  );
}

function Controls() {
  const means = results.spectrum?.means ?? [];
  if (workspace.topic === "powers") {
    return (
      <label class="transport-controls">
        <b>k = {workspace.power}</b>
        <input
          type="range"
          aria-label="Power k"
          min={0}
          max={HIGHEST_POWER}
          value={workspace.power}
          onInput={(event) => navigate({ power: event.currentTarget.valueAsNumber })}
        />
      </label>
    );
  }
  if (workspace.topic !== "eigen" || means.length < 2) return null;
  return (
    <Select
      label="Eigenvalue"
      value={String(results.scene?.index ?? 0)}
      options={Object.fromEntries(
        means.map((mean, index) => [index, `${index + 1} of ${means.length}: μ = ${short(mean)}`]),
      )}
      onChange={(index) => navigate({ eigenvector: Number(index) })}
    />
  );
}

export function MatrixTopic({ editable }: { editable?: Editable }) {
  const isEigen = workspace.topic === "eigen";
  return (
    <>
      <div class={isEigen ? "walkthrough-view with-plot" : "walkthrough-view"}>
        <EquationPanel scene={results.scene} editable={editable} />
        <SceneGraph
          editable={editable}
          aside={isEigen && <Legend items={{ leader: "critical cycle" }} />}
        />
        {isEigen && <SpectrumPanel />}
        <Divider kind="row" tracks={[1, 2]} />
        {isEigen && <Divider kind="column" tracks={[1, 2]} span="2 / 3" />}
      </div>
      <div class="transport">
        <p class="sentence" aria-live="polite">
          {results.scene?.sentence}
        </p>
        <Controls />
      </div>
    </>
  );
}
