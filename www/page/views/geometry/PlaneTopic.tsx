// The Geometry topic "Three-state plane". Adding a constant to all costs changes nothing, so the
// costs x of three states are drawn as the point (x₂ − x₁, x₃ − x₁). The plot shows the tropical
// hull of the rows of the transition matrix A, the hexagon in which the beam θ prunes nothing, and
// the trajectory of b, each frame's costs before pruning.
//
// ⊞ is the min-plus product, and the hull is the set of all points Aᵀ ⊞ x. Each frame applies the
// transitions to the survivors' costs x, and then adds the observation's costs to give b.

import { useMemo } from "preact/hooks";
import type { PlaneView } from "../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import { Transport } from "../../panels/Transport";
import { DataTable } from "../../widgets/DataTable";
import { Divider } from "../../widgets/Divider";
import { formatStateName } from "../../widgets/format.js";
import { Legend } from "../../widgets/Legend";
import { navigate, workspace } from "../../workspace/store";
import { goToFrame } from "../decode/cursor";
import { DecodeGraphPanel } from "../decode/DecodeGraphPanel.js";

/**
 * Formats a point. The engine omits a point that lies at infinity because a cost is infinite. It
 * also omits Aᵀ ⊞ x if x is a start state outside the three, and that too is shown as “infinity”.
 */
const formatPoint = (point?: [number, number]) =>
  point ? `(${point.map(formatShort).join(", ")})` : "infinity";

/**
 * Returns a sentence on the latest frame of the trajectory: where the transitions and then the
 * observation move the costs, and which states are pruned.
 */
function describeLatestFrame({ trajectory }: PlaneView): string {
  const latest = trajectory.at(-1);
  if (!latest)
    return "Only differences between costs matter, so three costs are a point in a plane. Step forward to follow the decode.";
  const { frame, afterTransition, afterEmission, pruned } = latest;
  const movement = afterTransition
    ? `Aᵀ ⊞ x lands in the hull at ${formatPoint(afterTransition)}, and the observation moves it to`
    : "b lies at";
  const outcome =
    pruned.length > 0
      ? `the beam prunes ${pruned.map(formatStateName).join(" and ")}`
      : "nothing is pruned";
  return `Frame ${frame}: ${movement} ${formatPoint(afterEmission)}${afterEmission ? "" : ", as a state was not reached"}; ${outcome}.`;
}

/** Shows the plane. For a machine, it also shows the graph and the playback controls. */
export function PlaneTopic() {
  const view = results.plane;
  const figure = useMemo(() => view && { trajectory: { view } }, [view]);
  const lastFrame = results.summary?.numFrames ?? 0;
  // A typed matrix has no input to decode.
  const hasDecode = !workspace.useMatrix;
  // Each key names the style of a legend's mark. `theta` is the cross for pruning by θ.
  const legend = {
    hull: "hull of A's rows",
    hexagon: "nothing is pruned here",
    survivor: hasDecode && "b, all kept",
    theta: hasDecode && "b, some pruned",
  };
  return (
    <>
      <div class={hasDecode ? "plane-view with-graph" : "plane-view"}>
        <Panel
          id="plane"
          title="Three states in the plane"
          class="plane-panel"
          resultName="plane"
          aside={<Legend items={legend} />}
        >
          <GeometryPlot
            label="The hull, the hexagon and the decode's trajectory"
            figure={figure}
            onPick={({ target }) => target?.frame !== undefined && goToFrame(target.frame)}
          >
            <DataTable
              caption="The trajectory"
              columns={["Frame", "Before the observation", "b"]}
              rows={
                view?.trajectory.map(({ frame, afterTransition, afterEmission }) => [
                  frame,
                  formatPoint(afterTransition),
                  formatPoint(afterEmission),
                ]) ?? []
              }
            />
          </GeometryPlot>
        </Panel>
        {hasDecode && <DecodeGraphPanel />}
        {hasDecode && <Divider kind="column" tracks={[1, 2]} />}
      </div>
      {hasDecode && (
        <Transport
          unit="frame"
          position={Math.min(workspace.frame, lastFrame)}
          last={lastFrame}
          onMove={(frame) => navigate({ frame })}
        >
          {view && describeLatestFrame(view)}
        </Transport>
      )}
    </>
  );
}
