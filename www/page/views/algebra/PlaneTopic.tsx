import { useMemo } from "preact/hooks";
import type { PlaneView } from "../../../../js/wasm/tropiscope.js";
import { short } from "../../../wasm/tropiscope.js";
import { results } from "../../engine/results";
import { Panel } from "../../panels/Panel";
import { Plot } from "../../panels/Plot";
import { Transport } from "../../panels/Transport";
import { DataTable } from "../../widgets/DataTable";
import { Divider } from "../../widgets/Divider";
import { Legend } from "../../widgets/Legend";
import { stateCalled } from "../../widgets/words";
import { navigate, workspace } from "../../workspace/store";
import { goToFrame } from "../decode/cursor";
import { LiveGraph } from "../decode/LiveGraph";

const at = (point?: [number, number]) => (point ? `(${point.map(short).join(", ")})` : "infinity");

function describe({ trail }: PlaneView): string {
  const visit = trail.at(-1);
  if (!visit)
    return "Only differences between costs matter, so three costs are a point in a plane. Step forward to follow the decode.";
  const { frame, moved, scored, pruned } = visit;
  const lands = moved
    ? `Aᵀ ⊞ x lands in the hull at ${at(moved)}, and the observation moves it to`
    : "b lies at";
  const outcome =
    pruned.length > 0
      ? `the beam prunes ${pruned.map(stateCalled).join(" and ")}`
      : "nothing is pruned";
  return `Frame ${frame}: ${lands} ${at(scored)}${scored ? "" : ", as a state was not reached"}; ${outcome}.`;
}

export function PlaneTopic() {
  const view = results.plane;
  const figure = useMemo(() => view && { trajectory: { view } }, [view]);
  const last = results.summary?.numFrames ?? 0;
  const hasDecode = !workspace.useMatrix;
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
          shows="plane"
          aside={<Legend items={legend} />}
        >
          <Plot
            label="The hull, the hexagon and the decode's trajectory"
            figure={figure}
            onPick={({ target }) => target?.frame !== undefined && goToFrame(target.frame)}
          >
            <DataTable
              caption="The trajectory"
              columns={["Frame", "Before the observation", "b"]}
              rows={
                view?.trail.map(({ frame, moved, scored }) => [frame, at(moved), at(scored)]) ?? []
              }
            />
          </Plot>
        </Panel>
        {hasDecode && <LiveGraph />}
        {hasDecode && <Divider kind="column" tracks={[1, 2]} />}
      </div>
      {hasDecode && (
        <Transport
          unit="frame"
          position={Math.min(workspace.frame, last)}
          last={last}
          onMove={(frame) => navigate({ frame })}
        >
          {view && describe(view)}
        </Transport>
      )}
    </>
  );
}
