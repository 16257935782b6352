// The Decode view, which shows Viterbi beam search one frame at a time: the graph, the pruning
// polytope (the box between the survivors' costs and the pruning threshold), the trellis, the
// metrics of that polytope, and the playback controls. With “All paths” on, the panels around the trellis
// show the run's lattice instead.
import { results } from "../../engine/results";
import { decodeFallback } from "../../graph/decode-fallback";
import { Checkbox } from "../../widgets/Choice";
import { Divider } from "../../widgets/Divider";
import { lazyComponent } from "../../widgets/lazy";
import { embeddedPanels } from "../../workspace/panel-ids";
import { navigate, workspace } from "../../workspace/store";
import { DecodeGraphPanel } from "./DecodeGraphPanel";
import { FrameTransport } from "./FrameTransport";
import { MetricsPanel } from "./MetricsPanel";
import { PolytopePanel } from "./PolytopePanel";
import { TrellisPanel } from "./TrellisPanel";

const loadPanels = () => import("./AllPathsPanels");
/** An empty panel keeps the others in their places until the code has loaded. */
const Placeholder = () => <section class="panel" />;
const WordLatticePanel = lazyComponent(
  async () => (await loadPanels()).WordLatticePanel,
  Placeholder,
);
const AlternativesPanel = lazyComponent(
  async () => (await loadPanels()).AlternativesPanel,
  Placeholder,
);
const ConfidencePanel = lazyComponent(
  async () => (await loadPanels()).ConfidencePanel,
  Placeholder,
);

/** An embed has the switch only if it lists a panel that the switch brings in. */
const canSwitchPaths = (["lattice", "alternatives", "confidence"] as const).some(
  (id) => embeddedPanels?.has(id) ?? true,
);

export function DecodeView() {
  const { allPaths } = workspace;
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
      {allPaths ? <WordLatticePanel /> : <DecodeGraphPanel />}
      {allPaths ? <AlternativesPanel /> : <PolytopePanel />}
      <TrellisPanel>
        {canSwitchPaths && (
          <Checkbox checked={allPaths} onChange={(allPaths) => navigate({ allPaths })}>
            All paths
          </Checkbox>
        )}
      </TrellisPanel>
      {allPaths ? <ConfidencePanel /> : <MetricsPanel />}
      <FrameTransport />
      <Divider kind="column" tracks={[1, 2]} span="1 / 3" />
      <Divider kind="row" tracks={[1, 2]} />
    </div>
  );
}
