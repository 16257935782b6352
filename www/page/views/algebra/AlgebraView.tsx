// The Algebra tab, which illustrates the min-plus (tropical) algebra behind the decoder, one topic
// at a time. Most topics work on a weight matrix: either the current machine's, or one that the
// user types.

import type { ComponentType } from "preact";
import { problems } from "../../engine/results";
import { SourceEditor } from "../../panels/SourceEditor";
import { editTargetIfUntransformed } from "../../panels/weight-edits";
import { SegmentedControl } from "../../widgets/Choice";
import { edit, navigate, workspace } from "../../workspace/store";
import { ErrorGuard } from "../walkthrough/ErrorGuard";
import { HalfspaceTopic } from "./HalfspaceTopic";
import { MatrixTopic } from "./MatrixTopic";
import { PlaneTopic } from "./PlaneTopic";
import { TropicalTopic } from "./TropicalTopic";

const TOPICS = {
  tropical: "Why tropical",
  powers: "Powers",
  closures: "Γ and Δ",
  eigen: "Eigenvectors",
  halfspaces: "Lines and halfspaces",
  plane: "Three-state plane",
};

/** The components of the topics that need no weight matrix. */
const MATRIX_FREE_TOPICS: Partial<Record<keyof typeof TOPICS, ComponentType>> = {
  tropical: TropicalTopic,
  halfspaces: HalfspaceTopic,
};

/** Shows the editor in which the user types a matrix. */
function MatrixEditor() {
  return (
    <div class="toolbar matrix-text">
      <SourceEditor
        label="Matrix text"
        source={workspace.matrix}
        problems={problems.value.filter(({ stage }) => stage === "matrix")}
        warnings={[]}
        onChange={(matrix) => edit({ matrix })}
      />
      <span class="hint">A row on each line. For no arc write ∞, inf or a dot.</span>
    </div>
  );
}

/** Shows the topic picker, the choice of matrix, and the selected topic. */
export function AlgebraView() {
  const { topic, useMatrix } = workspace;
  const MatrixFreeTopic = MATRIX_FREE_TOPICS[topic];
  // A weight that the user edits in a figure is written to the typed matrix or the model's text.
  // The weights of a transformed machine are in no text, so they cannot be edited.
  const editTarget = useMatrix ? "matrix" : editTargetIfUntransformed();
  const typedMatrixButton = !useMatrix && (
    <button type="button" onClick={() => navigate({ useMatrix: true })}>
      Use a typed matrix
    </button>
  );
  return (
    <div class="stack">
      <div class="toolbar spread">
        <SegmentedControl
          label="Topic"
          value={topic}
          options={TOPICS}
          onChange={(topic) => navigate({ topic })}
        />
        {!MatrixFreeTopic && (
          <SegmentedControl
            label="Matrix"
            value={useMatrix ? "typed" : "machine"}
            options={{ machine: "This machine", typed: "A typed matrix" }}
            onChange={(choice) => navigate({ useMatrix: choice === "typed" })}
          />
        )}
      </div>
      {MatrixFreeTopic ? (
        <MatrixFreeTopic />
      ) : (
        <>
          {useMatrix && <MatrixEditor />}
          <ErrorGuard
            stages={useMatrix ? ["algebra"] : ["algebra", "transform"]}
            editTarget={editTarget}
            errorActions={typedMatrixButton}
          >
            {topic === "plane" ? <PlaneTopic /> : <MatrixTopic editTarget={editTarget} />}
          </ErrorGuard>
        </>
      )}
    </div>
  );
}
