import type { JSX } from "preact";
import { problems } from "../engine/results";
import { InnerPartNotice, isShowingInnerPart } from "../panels/InnerPartNotice";
import { editableIfUntransformed } from "../panels/weight-edits";
import { CyclePanel } from "./CyclePanel";
import { RunawayPanel } from "./RunawayPanel";

/** What takes the place of a view of the decode, if there can be none. */
export function decodeObstacle(): JSX.Element | undefined {
  if (isShowingInnerPart())
    return (
      <p class="empty">
        <InnerPartNotice />
      </p>
    );
  const cyclic = problems.value.find(({ cycle, cycles }) => cycle ?? cycles);
  if (cyclic?.cycles) return <RunawayPanel problem={cyclic} />;
  return cyclic && <CyclePanel problem={cyclic} editable={editableIfUntransformed()} />;
}
