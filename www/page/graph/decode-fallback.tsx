// Chooses what a view shows in place of a decode when the displayed machine cannot be decoded.
import type { JSX } from "preact";
import { problems } from "../engine/results";
import { InnerPartNotice, isShowingInnerPart } from "../panels/InnerPartNotice";
import { editTargetIfUntransformed } from "../panels/weight-edits";
import { DivergentCyclesPanel } from "./DivergentCyclesPanel";
import { NegativeCyclePanel } from "./NegativeCyclePanel";

/**
 * Returns an explanation of why there is no decode, or `undefined` if the view can show one. The
 * machine may be a component of a recogniser that cannot read acoustic scores (such as L or G),
 * have a negative cycle, or come from a determinization that cannot end.
 */
export function decodeFallback(): JSX.Element | undefined {
  if (isShowingInnerPart())
    return (
      <p class="empty">
        <InnerPartNotice />
      </p>
    );
  // An error's `cycle` is a negative cycle, and its `cycles` are two that break the twins property.
  const cycleProblem = problems.value.find(({ cycle, cycles }) => cycle ?? cycles);
  if (cycleProblem?.cycles) return <DivergentCyclesPanel problem={cycleProblem} />;
  return (
    cycleProblem && (
      <NegativeCyclePanel problem={cycleProblem} editTarget={editTargetIfUntransformed()} />
    )
  );
}
