// The Algebra topics about a min-plus matrix A: its powers Aᵏ, its closures Γ(A) = A ∧ A² ∧ … and
// Δ(A) = I ∧ Γ(A), and its eigenvectors. ∧ is the entrywise minimum. Each topic shows one scene,
// which is an equation with its matrices and the graph of A. An eigenvalue μ is the least mean arc
// weight of a cycle in a strongly connected component, and a cycle with that mean is critical. Each
// eigenvalue has a scene of its own.

import { useMemo } from "preact/hooks";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import type { EditTarget } from "../../panels/weight-edits";
import { Select } from "../../widgets/Choice";
import { DataTable } from "../../widgets/DataTable";
import { Divider } from "../../widgets/Divider";
import { pluralize } from "../../widgets/format.js";
import { Legend } from "../../widgets/Legend";
import { navigate, workspace } from "../../workspace/store";
import { EquationPanel } from "../walkthrough/EquationPanel";
import { SceneGraph } from "../walkthrough/SceneGraph";

const MAX_POWER = 16;

/** Plots (Aᵏ)ᵢⱼ / k against k for each pair of states, with the selected eigenvalue μ. */
function SpectrumPanel() {
  const spectrum = results.spectrum;
  const mean = spectrum?.means[results.scene?.index ?? 0];
  const figure = useMemo(
    () => spectrum && { spectrum: { view: spectrum, mean } },
    [spectrum, mean],
  );
  const omissionNote = spectrum?.statesLeftOut
    ? `; ${pluralize(spectrum.statesLeftOut, "state")} left out`
    : "";
  // `perArc` holds (Aᵏ)ᵢⱼ / k for each k, which is ∞ if no path from i to j has exactly k arcs.
  const rows = spectrum?.entries.map(({ from: [, fromName], to: [, toName], perArc }) => [
    fromName,
    toName,
    formatShort(perArc.findLast(Number.isFinite) ?? Number.POSITIVE_INFINITY),
  ]);
  return (
    <Panel
      id="spectrum"
      title="The long-run cost of a frame"
      class="spectrum-panel"
      resultName="spectrum"
      aside={<span class="hint">a line for each pair of states{omissionNote}</span>}
    >
      <Plot label="The entries of the powers, per arc" figure={figure}>
        <DataTable
          caption="Cost per arc at the highest power"
          columns={["From", "To", "Cost per arc"]}
          rows={rows ?? []}
        />
      </Plot>
    </Panel>
  );
}

/** Shows the slider for the power k, or the eigenvalue menu if there are several eigenvalues. */
function TopicControls() {
  const means = results.spectrum?.means ?? [];
  if (workspace.topic === "powers") {
    return (
      <label class="transport-controls">
        <b>k = {workspace.power}</b>
        <input
          type="range"
          aria-label="Power k"
          min={0}
          max={MAX_POWER}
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
        means.map((mean, index) => [
          index,
          `${index + 1} of ${means.length}: μ = ${formatShort(mean)}`,
        ]),
      )}
      onChange={(index) => navigate({ eigenvector: Number(index) })}
    />
  );
}

/**
 * Shows the equation and graph of the selected topic. `editTarget` says which of the user's texts
 * an edited weight is written to; without it, weights are read-only. The critical cycle is drawn in
 * the best path's style, `leader`.
 */
export function MatrixTopic({ editTarget }: { editTarget?: EditTarget }) {
  const isEigen = workspace.topic === "eigen";
  return (
    <>
      <div class={isEigen ? "walkthrough-view with-plot" : "walkthrough-view"}>
        <EquationPanel scene={results.scene} editTarget={editTarget} />
        <SceneGraph
          editTarget={editTarget}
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
        <TopicControls />
      </div>
    </>
  );
}
