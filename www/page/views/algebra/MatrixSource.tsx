// The choice of the weight matrix on which a topic works: the shown machine's, or one that the user
// types.

import type { ComponentChildren } from "preact";
import { problems } from "../../engine/results";
import { SourceEditor } from "../../panels/SourceEditor";
import { type EditTarget, editTargetIfUntransformed } from "../../panels/weight-edits";
import { SegmentedControl } from "../../widgets/Choice";
import { edit, navigate, workspace } from "../../workspace/store";
import { ErrorGuard } from "../walkthrough/ErrorGuard";

/**
 * Returns the text to which a weight is written when the user edits it in a figure. The weights of
 * a transformed machine are in no text, so they cannot be edited.
 */
export function matrixEditTarget(): EditTarget | undefined {
  return workspace.useMatrix ? "matrix" : editTargetIfUntransformed();
}

/** Shows the switch between the machine's matrix and a typed one. */
export function MatrixChoice() {
  return (
    <SegmentedControl
      label="Matrix"
      value={workspace.useMatrix ? "typed" : "machine"}
      options={{ machine: "This machine", typed: "A typed matrix" }}
      onChange={(choice) => navigate({ useMatrix: choice === "typed" })}
    />
  );
}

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

/** Shows a topic under the typed matrix's editor, or the error that keeps the topic from showing. */
export function WithMatrix({ children }: { children: ComponentChildren }) {
  const { useMatrix } = workspace;
  const typedMatrixButton = !useMatrix && (
    <button type="button" onClick={() => navigate({ useMatrix: true })}>
      Use a typed matrix
    </button>
  );
  return (
    <>
      {useMatrix && <MatrixEditor />}
      <ErrorGuard
        stages={useMatrix ? ["algebra"] : ["algebra", "transform"]}
        editTarget={matrixEditTarget()}
        errorActions={typedMatrixButton}
      >
        {children}
      </ErrorGuard>
    </>
  );
}
