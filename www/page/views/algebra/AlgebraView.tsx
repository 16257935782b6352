// The Algebra tab, which illustrates the min-plus (tropical) algebra behind the decoder, one topic
// at a time. Most topics work on a weight matrix: either the current machine's, or one that the
// user types.

import type { AlgebraTopic } from "../../../messages/workspace";
import { SegmentedControl } from "../../widgets/Choice";
import { showTopic, workspace } from "../../workspace/store";
import { MatrixChoice, matrixEditTarget, WithMatrix } from "./MatrixSource";
import { MatrixTopic } from "./MatrixTopic";
import { TropicalTopic } from "./TropicalTopic";

const TOPICS: Record<AlgebraTopic, string> = {
  tropical: "Why tropical",
  powers: "Powers",
  closures: "Γ and Δ",
  eigen: "Eigenvectors",
};

/** Shows the topic picker, the choice of matrix, and the selected topic. */
export function AlgebraView() {
  const topic = workspace.topic as AlgebraTopic;
  return (
    <div class="stack">
      <div class="toolbar spread">
        <SegmentedControl label="Topic" value={topic} options={TOPICS} onChange={showTopic} />
        {topic !== "tropical" && <MatrixChoice />}
      </div>
      {topic === "tropical" ? (
        <TropicalTopic />
      ) : (
        <WithMatrix>
          <MatrixTopic editTarget={matrixEditTarget()} />
        </WithMatrix>
      )}
    </div>
  );
}
