import { results } from "../../engine/results";
import { decodeObstacle } from "../../graph/decode-obstacle";
import { FrameTransport } from "./FrameTransport";
import { LiveGraph } from "./LiveGraph";
import { MetricsPanel } from "./MetricsPanel";
import { PolytopePanel } from "./PolytopePanel";
import { TrellisPanel } from "./TrellisPanel";

export function DecodeView() {
  const obstacle = decodeObstacle();
  if (obstacle) return obstacle;
  if (results.model?.numStates === 0)
    return (
      <p class="empty">
        The machine has no states yet. Type one under Model, or use Open files…, and its decoding is
        drawn here.
      </p>
    );
  return (
    <div class="decode-view">
      <LiveGraph />
      <PolytopePanel />
      <TrellisPanel />
      <MetricsPanel />
      <FrameTransport />
    </div>
  );
}
