// The view for drawing a machine: the drawing editor above the trellis of the machine's decode. It
// always edits the model, which is the machine that the user wrote, before any operation is applied
// to it.

import { results } from "../../engine/results";
import { decodeFallback } from "../../graph/decode-fallback";
import { isPartial } from "../../graph/PartControls";
import { Panel } from "../../panels/Panel";
import { WeightUnits } from "../../panels/WeightUnits";
import { Divider } from "../../widgets/Divider";
import { isTransformed, nameOf } from "../../workspace/chain";
import { model, navigate, workspace } from "../../workspace/store";
import { FrameTransport } from "../decode/FrameTransport";
import { TrellisPanel } from "../decode/TrellisPanel";
import { Drawing } from "./Drawing";

export function DrawView() {
  const graph = results.modelGraph;
  const isDrawnWhole = graph && !isPartial(graph);
  const hasDecode = Boolean(graph?.numStates) && !decodeFallback();
  const aside = (
    <>
      <span class="hint">
        {isTransformed(workspace) && `“${nameOf(workspace, model.value.id)}”, before any step`}
      </span>
      <span class="row">
        <WeightUnits />
        <button type="button" class="primary" onClick={() => navigate({ drawing: false })}>
          Done
        </button>
      </span>
    </>
  );
  return (
    <div class="draw-view">
      <Panel id="graph" title="Drawing" class="draw-panel" aside={aside}>
        {graph && isDrawnWhole && <Drawing graph={graph} />}
        {graph && !isDrawnWhole && (
          <p class="empty">This machine is too large to draw whole, so it cannot be drawn on.</p>
        )}
      </Panel>
      {hasDecode ? (
        <TrellisPanel />
      ) : (
        <p class="panel empty-panel">
          {graph?.numStates
            ? "The Result says why there is no decode."
            : "Its decode will be drawn here."}
        </p>
      )}
      {hasDecode ? <FrameTransport /> : <div />}
      <Divider kind="row" tracks={[1, 2]} />
    </div>
  );
}
