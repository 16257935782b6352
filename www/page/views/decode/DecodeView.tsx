import { problems, results } from "../../engine/results";
import { CyclePanel } from "../../graph/CyclePanel";
import { editableIfUntransformed } from "../../panels/weight-edits";
import { FrameTransport } from "./FrameTransport";
import { LiveGraph } from "./LiveGraph";
import { MetricsPanel } from "./MetricsPanel";
import { PolytopePanel } from "./PolytopePanel";
import { TrellisPanel } from "./TrellisPanel";

export function DecodeView() {
  const cyclic = problems.value.find((problem) => problem.cycle);
  if (cyclic) return <CyclePanel problem={cyclic} editable={editableIfUntransformed()} />;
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
