import { problems } from "../../engine/results";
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
