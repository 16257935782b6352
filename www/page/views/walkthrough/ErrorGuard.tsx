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
  /** The text that receives a weight edited on the negative cycle, if the weights are editable. */
  editable?: EditTarget;
  /**
   * A result that the view requires. While it is stale, an error in any machine or step blocks the
   * view.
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
export function ErrorGuard({ stages, editable, requires, errorActions, children }: Props) {
  const cycleProblem = problems.value.find(({ cycle, stage }) => cycle && stages.includes(stage));
  if (cycleProblem) return <NegativeCyclePanel problem={cycleProblem} editable={editable} />;
  const upstreamError =
    requires && isStale(requires)
      ? problems.value.find(({ source }) => source !== undefined)
      : undefined;
  const error = problems.value.find(({ stage }) => stage === "algebra") ?? upstreamError;
  if (!error) return children;
  return (
    <div class="panel obstacle">
      <p role="alert">{error.message}</p>
      {errorActions}
    </div>
  );
}
