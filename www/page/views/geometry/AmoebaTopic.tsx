// The Geometry topic "Amoeba". The amoeba of the ordinary line z + w + 1 = 0 thins to the tropical
// line as the temperature τ falls. A test point shows why, by the triangle of |z|, |w| and 1.

import { useMemo } from "preact/hooks";
import { describeAmoeba } from "../../../wasm-geometry/tropiscope.js";
import { GeometryPlot } from "../../panels/GeometryPlot";
import { Panel } from "../../panels/Panel";
import type { PlotPoint } from "../../panels/Plot";
import { edit, workspace } from "../../workspace/store";
import { TauControl } from "../algebra/TauControl";
import { PlanePanel, snappedPoint, steppedPoint } from "./PlanePanel";

export function AmoebaTopic() {
  const { tau, amoebaPoint } = workspace;
  const data = useMemo(() => ({ tau, point: amoebaPoint, area: undefined }), [tau, amoebaPoint]);
  const moveTo = (point: PlotPoint) => edit({ amoebaPoint: snappedPoint(point) });
  return (
    <div class="geometry-view">
      <PlanePanel
        id="amoeba"
        title="Amoeba of z + w + 1 = 0"
        label="The amoeba of a line; drag the test point or use the arrow keys"
        legend={
          <span class="row tau-control">
            <TauControl onChange={(tau) => edit({ tau })} />
          </span>
        }
        figure={useMemo(() => ({ amoeba: data }), [data])}
        onPick={moveTo}
        onDrag={moveTo}
        onArrow={(right, up) => edit({ amoebaPoint: steppedPoint(amoebaPoint, right, up) })}
      >
        The three rays are the tropical line min(x, y, 0). With max, the picture turns by a half
        turn. {describeAmoeba(tau, ...amoebaPoint)}
      </PlanePanel>
      <Panel
        id="triangle"
        title="The three lengths at the test point"
        class="column-panel side-figure tall"
      >
        <GeometryPlot
          label="The three lengths"
          figure={useMemo(() => ({ triangle: data }), [data])}
        />
        <p class="sentence">
          The complex numbers z, w and 1 can sum to 0 only if their lengths make a triangle. Here
          |z| is exp(−x/τ), and |w| is exp(−y/τ). As τ falls, the lengths draw apart, until a
          triangle needs the two longest to be equal. That is a tie for the least of x, y and 0.
        </p>
      </Panel>
    </div>
  );
}
