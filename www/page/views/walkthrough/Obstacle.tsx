import type { ComponentChildren } from "preact";
import type { Stage } from "../../../messages/engine";
import type { Results } from "../../../messages/results";
import { isStale, problems } from "../../engine/results";
import { CyclePanel } from "../../graph/CyclePanel";
import type { Editable } from "../../panels/weight-edits";

interface Props {
  /** Whose negative cycles stop this view. */
  stages: Stage[];
  editable?: Editable;
  /** A result whose failure, for any reason, stops this view. */
  needs?: keyof Results;
  /** What to offer if there is an obstacle. */
  remedy?: ComponentChildren;
  children: ComponentChildren;
}

/** Shows its children, unless a negative cycle or a limit stands in the way of the matrices. */
export function Obstacle({ stages, editable, needs, remedy, children }: Props) {
  const cyclic = problems.value.find(({ cycle, stage }) => cycle && stages.includes(stage));
  if (cyclic) return <CyclePanel problem={cyclic} editable={editable} />;
  const upstream =
    needs && isStale(needs) ? problems.value.find(({ source }) => source !== undefined) : undefined;
  const refusal = problems.value.find(({ stage }) => stage === "algebra") ?? upstream;
  if (!refusal) return children;
  return (
    <div class="panel obstacle">
      <p role="alert">{refusal.message}</p>
      {remedy}
    </div>
  );
}
