// A wrapper for the views that show a machine's matrices. It replaces the view with an explanation
// when the engine cannot compute them. The engine's computation has named stages, and each error
// (`Problem`) names the stage that raised it.

import type { ComponentChildren } from "preact";
import type { Stage } from "../../../messages/engine";
import type { Results } from "../../../messages/results";
import { isStale, problems } from "../../engine/results";
import { NegativeCyclePanel } from "../../graph/NegativeCyclePanel";
import type { EditTarget } from "../../panels/weight-edits";

interface Props {
  /** The stages in which a negative cycle blocks this view. */
  stages: Stage[];
  /** Which of the user's texts a weight is written to, if it is edited on the negative cycle. */
  editTarget?: EditTarget;
  /**
   * A result that the view requires. While the engine cannot recompute it, an error in any machine
   * or step (an operation on machines) blocks the view.
   */
  requires?: keyof Results;
  /** Buttons to show under an error message. */
  errorActions?: ComponentChildren;
  children: ComponentChildren;
}

/**
 * Shows `children`, unless there is a negative cycle to draw or an error, such as a size limit, to
 * report.
 */
export function ErrorGuard({ stages, editTarget, requires, errorActions, children }: Props) {
  const cycleProblem = problems.value.find(({ cycle, stage }) => cycle && stages.includes(stage));
  if (cycleProblem) return <NegativeCyclePanel problem={cycleProblem} editTarget={editTarget} />;
  const upstreamError =
    requires && isStale(requires)
      ? problems.value.find(({ source }) => source !== undefined)
      : undefined;
  // The stage "algebra" computes these views' own matrices and scenes, so its errors always block.
  const error = problems.value.find(({ stage }) => stage === "algebra") ?? upstreamError;
  if (!error) return children;
  return (
    <div class="panel obstacle">
      <p role="alert">{error.message}</p>
      {errorActions}
    </div>
  );
}
