// The Decode view, which shows Viterbi beam search one frame at a time: the graph, the pruning
// polytope (the box between the survivors' costs and the pruning threshold), the trellis, the
// metrics of that polytope, and the playback controls.
import { results } from "../../engine/results";
import { decodeFallback } from "../../graph/decode-fallback";
import { Divider } from "../../widgets/Divider";
import { navigate } from "../../workspace/store";
import { DecodeGraphPanel } from "./DecodeGraphPanel";
import { FrameTransport } from "./FrameTransport";
import { MetricsPanel } from "./MetricsPanel";
import { PolytopePanel } from "./PolytopePanel";
import { TrellisPanel } from "./TrellisPanel";

export function DecodeView() {
  const fallback = decodeFallback();
  if (fallback) return fallback;
  if (results.model?.numStates === 0)
    return (
      <p class="empty">
        The machine has no states yet. Type one under Model, use Open files…, or{" "}
        <button type="button" class="link" onClick={() => navigate({ drawing: true })}>
          draw one
        </button>
        .
      </p>
    );
  return (
    <div class="decode-view">
      <DecodeGraphPanel />
      <PolytopePanel />
      <TrellisPanel />
      <MetricsPanel />
      <FrameTransport />
      <Divider kind="column" tracks={[1, 2]} span="1 / 3" />
      <Divider kind="row" tracks={[1, 2]} />
    </div>
  );
}
